/** Whose erasure was it: the writer's, or the keyboard's? */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Typist } from "./typist.ts";

const NO_KEY = { key: null };
const BACKSPACE = { key: "Backspace" };

/** [what is typed, the size of each erasure, what is put back, the result] */
const REFILLS = {
  "a suggestion": ["teh", [3], "the ", "the "],
  "the space before a comma": ["so ", [1], ", ", "so, "],
  "Vietnamese": ["viet", [1, 1], "êt", "viêt"],
  "a text expander": [";adr", [1, 1, 1, 1], "my address", "my address"],
  "a capital": ["so i", [1], "I", "so I"],
  "a dash": ["so--", [1, 1], "—", "so—"],
  "an emoji": ["so :)", [2], "🙂", "so 🙂"],
};

for (const [name, [typed, erasures, refill, text]] of Object.entries(REFILLS)) {
  Deno.test(`${name} is no shot, whichever way it arrives`, () => {
    const erased = (origin) =>
      erasures.reduce(
        (typist, count) => typist.wait(2).erase(count, origin),
        new Typist().type(typed),
      ).wait(2);
    const soft = erased(NO_KEY).replace(0, refill, "insertText", NO_KEY);
    assert.deepEqual([...soft.outcome, soft.bangs.size], [text, 0, 0]);
    const pressed = erased(BACKSPACE);
    for (const key of refill) pressed.replace(0, key, "insertText", { key });
    assert.deepEqual(pressed.outcome, [text, 0]);
  });
}

Deno.test("a run's first refill is not even heard, where anything gives it away", () => {
  const cases = [
    ["the erasing key is a space", "teh", [1, 1, 1], { key: " " }],
    ["one Backspace takes a word", "teh", [3], BACKSPACE],
    ["it begins with a space", "teh ", [1, 1, 1, 1], BACKSPACE],
  ];
  for (const [sign, typed, erasures, origin] of cases) {
    const typist = new Typist().type(typed);
    for (const count of erasures) typist.wait(2).erase(count, origin);
    typist.wait(2).replace(0, "the ", "insertText", origin);
    const heard = [...typist.outcome, typist.bangs.size];
    assert.deepEqual(heard, ["the ", 0, 0], sign);
  }
});

Deno.test("Safari's dead keys are silent", () => {
  const typist = new Typist();
  for (const [accent, letter] of ["´é", "`à", "''"]) {
    typist.type("d").draft.startComposition("");
    typist.replace(0, accent, "insertCompositionText").wait(200)
      .replace(1, "", "deleteCompositionText").wait(100)
      .replace(0, letter, "insertFromComposition").draft.endComposition(letter);
  }
  assert.deepEqual([...typist.outcome, typist.bangs.size], ["dédàd'", 0, 0]);
});

Deno.test("a refill inside a composition is no shot either", () => {
  const typist = new Typist();
  for (const _ of ["the first word", "a later one"]) {
    typist.compose(["tehh", "te", "the "], { pauseMs: 2 }).wait(300);
  }
  assert.deepEqual(typist.outcome, ["the the ", 0]);
});

Deno.test("a real Backspace sounds at once, after a soft keyboard's refill too", () => {
  const typist = new Typist().type("teh").erase(3, NO_KEY)
    .replace(0, "the", "insertText", NO_KEY).wait(500).erase(1, BACKSPACE);
  assert.equal(typist.bangs.size, 1);
  typist.wait(80).replace(0, "y", "insertText", NO_KEY);
  assert.deepEqual(typist.outcome, ["thy", 1]);
});

Deno.test("rolling from Backspace onto a letter is a shot", () => {
  const typist = new Typist().type("cax").erase(1, BACKSPACE).wait(10)
    .replace(0, "t", "insertText", { key: "t" });
  assert.deepEqual(typist.outcome, ["cat", 1]);
});

Deno.test("Android reopening the word before an erased space is no refill", () => {
  const typist = new Typist().type("cat ").erase(1, NO_KEY)
    .compose(["cat"], { reopened: "cat", pauseMs: 2 });
  assert.deepEqual(typist.outcome, ["cat", 1]);
});

Deno.test("among any refills, the shots are the writer's corrections", () => {
  const step = fc.record({
    isWriters: fc.boolean(),
    erasures: fc.integer({ min: 1, max: 5 }),
    gapMs: fc.integer({ min: 0, max: 30 }),
    origin: fc.constantFrom(NO_KEY, BACKSPACE),
    refill: fc.string({ minLength: 1, unit: "grapheme" }),
  });
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const typist = new Typist();
      for (const { isWriters, erasures, gapMs, origin, refill } of steps) {
        typist.type("words ");
        for (let i = 0; i < erasures; i++) {
          typist.erase(1, origin).wait(isWriters ? 80 : gapMs);
        }
        typist.replace(0, refill, "insertText", NO_KEY);
      }
      const corrections = steps.filter(({ isWriters }) => isWriters).length;
      assert.equal(typist.outcome[1], corrections);
    }),
    { seed: 1, numRuns: 200 },
  );
});
