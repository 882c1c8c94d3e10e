/** A browser other than Chromium, with a real keyboard and mouse. */
import { eventually } from "../eventually.ts";
import { openDisplay } from "./display.ts";

/** Use as `await using browser = await openBrowser(webkit, url)`. */
export async function openBrowser(engine, url) {
  await using starting = new AsyncDisposableStack();
  const display = await openDisplay(starting);
  const send = await engine.start(starting, display);
  const clickAt = (x, y) => display.xdotool("mousemove", x, y, "click", "1");

  const browser = {
    open: (path) => send("Navigate", { url: new URL(path, url).href }),
    evaluate: (fn, ...args) =>
      send("ExecuteScript", {
        script: `return (${fn})(...arguments)`,
        args,
        sandbox: null,
      }),
    /** Waits until `fn` gives something truthy in the page, and returns it. */
    until: (fn, ...args) =>
      eventually(
        // A page that is being replaced answers nothing.
        () => browser.evaluate(fn, ...args).catch(() => false),
        `${fn} with ${JSON.stringify(args)}`,
      ),
    /** Waits for an element that holds `text`, and returns its middle. */
    find: (selector, text = "") =>
      browser.until(
        (selector, text) => {
          const found = [...document.querySelectorAll(selector)]
            .find((element) => element.textContent.includes(text));
          found?.scrollIntoView({ block: "nearest" });
          const box = found?.getBoundingClientRect();
          return box?.width &&
            { x: box.x + box.width / 2 | 0, y: box.y + box.height / 2 | 0 };
        },
        selector,
        text,
      ),
    async click(selector, text) {
      await browser.find(selector, text);
      // WebKit loses a click on a page that it has not painted yet.
      await browser.evaluate(() => {
        document.isPainted = false;
        requestAnimationFrame(() =>
          requestAnimationFrame(() => document.isPainted = true)
        );
      });
      await browser.until(() => document.isPainted);
      const { x, y } = await browser.find(selector, text);
      await clickAt(corner.x + x, corner.y + y);
    },
    /** Presses keys by their X names, such as `dead_acute`. */
    press: (...keys) => display.xdotool("key", ...keys),
    type: (text) => display.xdotool("type", text),
  };

  await send("SetWindowRect", { x: 0, y: 0, width: 1280, height: 900 });
  await browser.open("/manual");
  await browser.evaluate(() =>
    addEventListener("click", ({ screenX, screenY, clientX, clientY }) => {
      document.corner = { x: screenX - clientX, y: screenY - clientY };
    })
  );
  // There is no window manager to hand the keyboard to the page.
  const window = `search --sync --onlyvisible --class ${engine.windowClass}`;
  /** Where the top left corner of the page is on the screen. */
  const corner = await eventually(async () => {
    await display.xdotool(...window.split(" "), "windowfocus");
    await clickAt(10, 500);
    return browser.evaluate(() => document.hasFocus() && document.corner);
  }, "the keyboard");

  const stack = starting.move();
  return { ...browser, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}
