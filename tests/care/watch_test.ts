import assert from "node:assert/strict";
import { CareWatch } from "@/lib/care/watch.ts";

/** Types `keys`, in which < is Backspace, and gives the answer after each. */
function answersTo(keys) {
  const watch = new CareWatch("");
  let text = "";
  return [...keys].map((key) => {
    const edit = key === "<"
      ? { offset: text.length - 1, removed: text.at(-1), inserted: "" }
      : { offset: text.length, removed: "", inserted: key };
    watch.follow(text = text.slice(0, edit.offset) + edit.inserted, edit);
    return watch.callsForCare;
  });
}

const MORE = " The rain went on all day.".repeat(20);

Deno.test("care begins with the phrase's last letter, and lasts", () => {
  const answers = answersTo(`I want to die.${MORE}`);
  assert.equal(answers.indexOf(true), "I want to di".length);
  assert.equal(answers.lastIndexOf(false), "I want to d".length);
});

Deno.test("erasing the phrase does not end it", () => {
  assert.equal(answersTo(`I want to die${"<".repeat(13)}Fine.`).at(-1), true);
});

Deno.test("a phrase that turns out to be an idiom does", () => {
  assert.equal(answersTo("I want to die laughing").at(-1), false);
  assert.equal(answersTo("I want to diet").at(-1), false);
});

Deno.test("a denial holds however far the writing moves on", () => {
  assert.ok(!answersTo(`I don't want to die.${MORE}`).includes(true));
});
