/** What real browser events do to the shot count. */
import assert from "node:assert/strict";
import { chromiumTest } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { JOURNAL } from "../support/journal.ts";

/** The count after one frame, while a refill may still come. */
async function firedAtOnce(desk) {
  await desk.wait(20);
  return desk.page.getAttribute("[data-phase]", "data-shots");
}

/** Runs each case on a fresh page: [name, what to do, text, shots]. */
async function replay(t, cases) {
  await using site = await openSite({
    context: { permissions: ["clipboard-read", "clipboard-write"] },
  });
  const { desk } = site;
  const cdp = await site.context.newCDPSession(desk.page);
  const compose = async (text, more) => {
    await desk.wait(200);
    const [selectionStart, selectionEnd] = [text.length, text.length];
    await cdp.send("Input.imeSetComposition", {
      text,
      selectionStart,
      selectionEnd,
      ...more,
    });
  };
  const selectBack = async (letters) => {
    for (let i = 0; i < letters; i++) await desk.press("Shift+ArrowLeft");
  };
  for (const [name, act, text, shots] of cases) {
    await t.step(name, async () => {
      await desk.openFrozen();
      await act({ desk, cdp, compose, selectBack });
      const state = await desk.state();
      assert.deepEqual([state.text, state.shots], [text, shots]);
    });
  }
}

chromiumTest("keys that delete fire, once a correction", (t) =>
  replay(t, [
    [
      "two quick Backspaces",
      async ({ desk }) => {
        await desk.type("teh");
        await desk.shoot();
        await desk.wait(90);
        await desk.press("Backspace");
        await desk.type("he");
      },
      "the",
      1,
    ],
    [
      "a held Backspace",
      async ({ desk }) => {
        await desk.dictate("keep this and lose the rest");
        await desk.page.keyboard.down("Backspace");
        const first = await desk.damage();
        await desk.wait(300);
        for (let i = 0; i < 17; i++) {
          await desk.page.keyboard.down("Backspace");
          await desk.wait(33);
        }
        await desk.page.keyboard.up("Backspace");
        assert.ok(
          (await desk.damage()).inked > first.inked * 2,
          "the hole widened",
        );
      },
      "keep this",
      1,
    ],
    [
      "typing over a selection, cut, Delete and Ctrl+Backspace",
      async ({ desk, selectBack }) => {
        await desk.type("one two xy bad");
        await selectBack(3);
        await desk.type("good");
        await selectBack(5);
        await desk.shoot("Control+x");
        await desk.shoot("Control+Backspace");
        await desk.press("Home");
        await desk.shoot("Delete");
      },
      "ne two ",
      4,
    ],
    ["Backspace on an empty page", ({ desk }) => desk.shoot(), "", 0],
    [
      "an undo that removes, and a redo that restores",
      async ({ desk }) => {
        await desk.dictate("words");
        await desk.shoot("Control+z");
        await desk.shoot("Control+Shift+z");
      },
      "words",
      1,
    ],
    [
      "an undo that restores leaves the hole",
      async ({ desk }) => {
        await desk.dictate("words");
        await desk.press("ArrowLeft");
        await desk.shoot();
        await desk.shoot("Control+z");
        assert.ok((await desk.damage()).inked > 0);
      },
      "words",
      1,
    ],
    [
      "paste and drop are refused, and copying works",
      async ({ desk, cdp }) => {
        await desk.page.evaluate(
          (text) => navigator.clipboard.writeText(text),
          JOURNAL.repeat(3),
        );
        await desk.press("Control+v");
        const { x, y } = await desk.textarea.boundingBox();
        const data = {
          items: [{ mimeType: "text/plain", data: JOURNAL }],
          dragOperationsMask: 1,
        };
        for (const type of ["dragEnter", "dragOver", "drop"]) {
          await cdp.send("Input.dispatchDragEvent", {
            type,
            x: x + 9,
            y: y + 9,
            data,
          });
        }
        assert.match(
          await desk.page.getByRole("alert").innerText(),
          /Nothing is pasted/,
        );
        assert.equal((await desk.state()).phase, "armed");
        await desk.dictate("spoken");
        await desk.press("Control+a");
        await desk.press("Control+c");
        assert.equal(
          await desk.page.evaluate(() => navigator.clipboard.readText()),
          "spoken",
        );
      },
      "spoken",
      0,
    ],
  ]));

chromiumTest(
  "keyboards that erase for their own reasons do not fire",
  (t) =>
    replay(t, [
      [
        "pinyin with a Backspace inside",
        async ({ desk, compose }) => {
          for (const step of ["ni", "nihap", "niha", "nihao"]) {
            await compose(step);
          }
          await desk.dictate("你好");
        },
        "你好",
        0,
      ],
      [
        "kana held while the clock ticks",
        async ({ desk, compose }) => {
          await compose("にほん");
          await desk.wait(3000);
          await compose("日本");
          await desk.dictate("日本");
        },
        "日本",
        0,
      ],
      [
        "Korean on iOS",
        async ({ desk }) => {
          await desk.dictate("ㄱ");
          await desk.shoot();
          await desk.wait(10);
          await desk.dictate("가");
        },
        "가",
        0,
      ],
      [
        "Android's Backspace does fire",
        async ({ desk, cdp, compose }) => {
          await compose("cat");
          const key = {
            type: "rawKeyDown",
            key: "Unidentified",
            windowsVirtualKeyCode: 229,
          };
          await cdp.send("Input.dispatchKeyEvent", key);
          await compose("ca");
          await desk.dictate("ca");
        },
        "ca",
        1,
      ],
      [
        "Android reopens a word to add to it",
        async ({ desk, compose }) => {
          await desk.dictate("cat");
          await compose("cat", { replacementStart: 0, replacementEnd: 3 });
          await compose("cats");
          await desk.dictate("cats");
        },
        "cats",
        0,
      ],
      [
        "composing over a selection does fire",
        async ({ desk, compose, selectBack }) => {
          await desk.dictate("a bad");
          await selectBack(3);
          await compose("h");
          await desk.dictate("好");
        },
        "a 好",
        1,
      ],
      [
        "autocorrect and the two-space full stop",
        async ({ desk }) => {
          const correct = (text, from, inputType) =>
            desk.textarea.evaluate((textarea, [text, from, inputType]) => {
              textarea.setRangeText(text, from, textarea.value.length, "end");
              textarea.dispatchEvent(
                new InputEvent("input", { inputType, bubbles: true }),
              );
            }, [text, from, inputType]);
          await desk.type("teh");
          await correct("the", 0, "insertReplacementText");
          await desk.type(" ");
          await correct(". ", 3, "insertText");
        },
        "the. ",
        0,
      ],
      [
        "a suggestion that erases the word, and one that selects it",
        async ({ desk, compose }) => {
          await desk.type("teh");
          await desk.textarea.evaluate((textarea) => {
            textarea.setSelectionRange(0, 3);
            document.execCommand("delete");
          });
          await desk.wait(2);
          await desk.dictate("the ");
          await desk.type("cta");
          await compose("cat", { replacementStart: 4, replacementEnd: 7 });
          await desk.dictate("cat");
        },
        "the cat",
        0,
      ],
      [
        "a text expander that presses the keys itself",
        async ({ desk }) => {
          await desk.type(";adr");
          for (let i = 0; i < 4; i++) await desk.press("Backspace");
          await desk.type("my address");
        },
        "my address",
        0,
      ],
      [
        "an expander is not heard while its last letter is down",
        async ({ desk }) => {
          const { keyboard } = desk.page;
          await desk.type(";ad");
          await keyboard.down("r");
          for (let i = 0; i < 4; i++) await desk.press("Backspace");
          assert.equal(await firedAtOnce(desk), "0");
          await desk.dictate("my addresss");
          await keyboard.up("r");
          await desk.shoot();
          assert.equal(
            await firedAtOnce(desk),
            "1",
            "a real Backspace does not wait",
          );
        },
        "my address",
        1,
      ],
      [
        "nor is a Backspace that no keyboard has, or that a script made",
        async ({ desk, cdp }) => {
          await desk.type("viet");
          for (const type of ["rawKeyDown", "keyUp", "rawKeyDown", "keyUp"]) {
            const key = { type, key: "Backspace", windowsVirtualKeyCode: 8 };
            await cdp.send("Input.dispatchKeyEvent", key);
          }
          assert.equal(await firedAtOnce(desk), "0");
          await desk.dictate("êt i");
          await desk.textarea.evaluate((textarea) => {
            const key = { key: "Backspace", code: "Backspace", bubbles: true };
            textarea.dispatchEvent(new KeyboardEvent("keydown", key));
            document.execCommand("delete");
          });
          assert.equal(await firedAtOnce(desk), "0");
          await desk.dictate("I");
        },
        "viêt I",
        0,
      ],
      [
        "Esc takes only the composition",
        async ({ desk, compose }) => {
          await desk.dictate("kept ");
          await desk.page.clock.fastForward(600_000);
          await compose("niha");
          await desk.press("Escape");
          await compose("");
          await desk.type("on");
        },
        "kept on",
        0,
      ],
    ]),
);

for (const hasValueRanges of [true, false]) {
  const way = hasValueRanges ? "value ranges" : "the mirror";
  chromiumTest(
    `a hole lands where the letter stood, found by ${way}`,
    async () => {
      await using site = await openSite();
      if (!hasValueRanges) {
        await site.context.addInitScript(() =>
          delete HTMLTextAreaElement.prototype.createValueRange
        );
      }
      const desk = await site.desk.openFrozen();
      await desk.dictate("First line.\n\nmmmm");
      await desk.shoot();
      const expected = await desk.textarea.evaluate((textarea) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d");
        const { fontSize, fontFamily } = getComputedStyle(textarea);
        context.font = `${fontSize} ${fontFamily}`;
        const { left, top, height } = textarea.getBoundingClientRect();
        return {
          x: left + context.measureText("mmm").width + 5,
          y: top + height * 2.5 / 3 + scrollY,
        };
      });
      const { core } = await desk.damage();
      const scrolled = await desk.page.evaluate(() => scrollY);
      assert.ok(
        Math.abs(core.x - expected.x) < 8,
        `${core.x} is not near ${expected.x}`,
      );
      assert.ok(
        Math.abs(core.y + scrolled - expected.y) < 14,
        `${core.y} is not near ${expected.y}`,
      );
    },
  );
}

chromiumTest("clean writing fills the cracks with gold", async () => {
  await using site = await openSite();
  const desk = await site.desk.openFrozen();
  await desk.dictate("So perhaps");
  await desk.shoot("Control+Backspace");
  const fresh = await desk.damage();
  await desk.dictate(JOURNAL.slice(0, 100));
  const mending = await desk.damage();
  await desk.dictate(JOURNAL.slice(100, 300));
  const mended = await desk.damage();
  assert.ok(fresh.inked > 0 && fresh.gold === 0);
  assert.ok(mending.gold > 0 && mended.gold > mending.gold);
});
