/** A browser other than Chromium, with a real keyboard. */
import { Buffer } from "node:buffer";
import { eventually } from "../desk.ts";
import { openDisplay } from "./display.ts";

/** Use as `await using browser = await openBrowser(webkit, url)`. */
export async function openBrowser(engine, url) {
  await using starting = new AsyncDisposableStack();
  const display = await openDisplay(starting);
  const send = await engine.start(starting, display);
  await send("SetWindowRect", { x: 0, y: 0, width: 1280, height: 900 });
  await send("Navigate", { url: `${url}/manual` });
  // There is no window manager to hand the keyboard to the page.
  await display.xdotool(
    ..."mousemove 10 500 getmouselocation windowfocus click 1".split(" "),
  );
  const stack = starting.move();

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
      const actions = [
        { type: "pointerMove", ...await browser.find(selector, text) },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ];
      await send("PerformActions", {
        actions: [{ type: "pointer", id: "mouse", actions }],
      });
    },
    /** Presses keys by their X names, such as `dead_acute`. */
    press: (...keys) => display.xdotool("key", ...keys),
    type: (text) => display.xdotool("type", text),
    screenshot: async () => Buffer.from(await send("TakeScreenshot"), "base64"),
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
  return browser;
}
