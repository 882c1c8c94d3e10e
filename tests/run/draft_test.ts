import assert from "node:assert/strict";
import { marksOf } from "@/lib/record/record.ts";
import {
  cleanStretches,
  createRhythm,
  MAX_RHYTHM_POINTS,
  paceOf,
} from "@/lib/record/rhythm.ts";
import { practiceRules, rangeRules } from "@/lib/run/rules.ts";
import { Typist } from "./typist.ts";

const inPractice = () => new Typist(practiceRules(480, 8));

Deno.test("deletions under 180 ms apart are one shot, fired at the first", () => {
  const typist = new Typist().type("teh").erase().wait(179).erase().type("he");
  assert.deepEqual(typist.outcome, ["the", 1]);
  assert.deepEqual([...typist.bangs], [300]);
  assert.deepEqual(new Typist().type("teh").erase().wait(180).erase().outcome, [
    "t",
    2,
  ]);
});

Deno.test("a held Backspace is one wide shot that sounds throughout", () => {
  const typist = new Typist().type("word ".repeat(30) + "x").erase().wait(500);
  for (let i = 0; i < 75; i++) typist.erase(1, { isRepeat: true }).wait(33);
  assert.deepEqual(typist.draft.volley.shots.map(({ erased }) => erased), [76]);
  assert.ok(
    typist.bangs.size >= 8 && typist.bangs.size <= 10,
    `${typist.bangs.size} bangs`,
  );
});

Deno.test("an erased space fires once no full stop has refilled it", () => {
  assert.deepEqual(new Typist().type("so ").erase().outcome, ["so", 1]);
  const refilled = new Typist().type("so ").erase().wait(5).replace(
    0,
    ". ",
    "insertText",
  );
  assert.deepEqual([...refilled.outcome, refilled.bangs.size], ["so. ", 0, 0]);
});

Deno.test("Korean typed by erasing and refilling never sounds", () => {
  const typist = new Typist().type("ㄱ").erase().wait(10).replace(
    0,
    "가",
    "insertText",
  );
  assert.deepEqual([...typist.outcome, typist.bangs.size], ["가", 0, 0]);
  assert.deepEqual(typist.erase().outcome, ["", 1]);
});

Deno.test("a first refill takes its shot back, and later ones wait", () => {
  const typist = new Typist().type("ca").erase().wait(5).replace(
    0,
    "â",
    "insertText",
  );
  typist.type("e").erase().wait(5).replace(0, "ê", "insertText");
  assert.deepEqual([...typist.outcome, typist.bangs.size], ["câê", 0, 1]);
});

Deno.test("input methods edit their own words for free", () => {
  const pinyin = ["n", "ni", "nih", "niha", "nihap", "niha", "nihao", "你好"];
  assert.deepEqual(new Typist().compose(pinyin).compose(pinyin).outcome, [
    "你好你好",
    0,
  ]);
  assert.deepEqual(
    new Typist().compose(["に", "にほ", "に", "にほん", "日本"]).outcome,
    ["日本", 0],
  );
  assert.deepEqual(new Typist().compose(["teh", "the"]).outcome, ["the", 0]);
  assert.deepEqual(
    new Typist().compose(["´", "é"]).compose(["nih", ""]).outcome,
    ["é", 0],
  );
});

Deno.test("Android's Backspace fires, at once after the first word", () => {
  const typist = new Typist().compose(["cat", "ca"]);
  assert.deepEqual(typist.outcome, ["ca", 1]);
  typist.wait(200).draft.startComposition("ca");
  assert.deepEqual(typist.replace(2, "c", "insertCompositionText").outcome, [
    "c",
    2,
  ]);
});

Deno.test("only new text buys time in a practice", () => {
  const idlers = {
    space: (typist) => typist.replace(0, " ", "insertText"),
    backspace: (typist) => typist.erase(),
    "a held key": (typist) =>
      typist.replace(0, "a", "insertText", { isRepeat: true }),
    redo: (typist) => typist.replace(0, "word", "historyRedo"),
  };
  for (const [name, idle] of Object.entries(idlers)) {
    const typist = inPractice().type("enough letters");
    for (let second = 0; second < 8; second++) idle(typist.wait(1000));
    assert.equal(typist.draft.run.phase, "live", name);
    assert.equal(typist.wait(1).draft.run.phase, "abandoned", name);
  }
});

Deno.test("one slow Chinese word keeps a practice alive", () => {
  const typist = inPractice().compose(["n", "ni", "n", "ni", "你"], {
    pauseMs: 5000,
  });
  assert.equal(typist.draft.run.phase, "live");
});

Deno.test("a gap is judged before the next key is taken", () => {
  const { draft } = inPractice().type("before");
  const late = {
    text: "beforex",
    caret: 7,
    inputType: "insertText",
    isRepeat: false,
  };
  assert.equal(draft.change(late, 60_000), undefined);
  assert.deepEqual([draft.run.phase, draft.text], ["abandoned", "before"]);
});

Deno.test("erasing everything after the target keeps the last words", () => {
  const typist = new Typist(rangeRules(5)).type("two words").wait(5000).erase(9)
    .wait(4000);
  const { text, word_count, shots_fired } = typist.draft.fields();
  assert.deepEqual([text, word_count, shots_fired], ["two words", 2, 1]);
});

Deno.test("so does holding Backspace, while a late correction stands", () => {
  const typist = new Typist(rangeRules(5)).type("two words, no").erase(4)
    .wait(5000).erase();
  assert.equal(typist.draft.fields().text, "two word");
  for (let left = 8; left > 0; left--) typist.wait(30).erase();
  const { text, word_count } = typist.wait(4000).draft.fields();
  assert.deepEqual([text, word_count], ["two words", 2]);
});

Deno.test("rules that load after the first key apply, until the target", () => {
  const typist = new Typist(rangeRules(600)).type("a");
  typist.draft.setRules(rangeRules(5));
  assert.equal(typist.wait(5000).draft.run.phase, "completed");
  typist.draft.setRules(rangeRules(600));
  assert.equal(typist.draft.fields().target_seconds, 5);
});

Deno.test("the rhythm holds pauses and shots, and none of the erased text", () => {
  const typist = new Typist().type("a".repeat(30)).wait(9000).type("secret")
    .wait(100).erase(6);
  const { rhythm } = typist.type("b".repeat(140)).draft.fields();
  assert.deepEqual(rhythm.shots, [[12_600, 30, 6]]);
  assert.ok(
    rhythm.samples.some(([ms]) => ms === 2900),
    "the pause's start is exact",
  );
  assert.ok(rhythm.samples.some(([ms]) => ms === 12_000), "and so is its end");
  assert.ok(rhythm.samples.length < 30);
  const [first, second] = cleanStretches(rhythm).map(({ characters }) =>
    characters
  );
  assert.deepEqual([first, second], [36, 140]);
  assert.deepEqual(marksOf(rhythm), [[30, 6, 0.5]]);
  assert.equal(paceOf(rhythm, 26_600, 7)[1], 0);
});

Deno.test("an endless rhythm is thinned to its limit and keeps its end", () => {
  const samples = Array.from({ length: 50_000 }, (_, i) => [i * 1000, i]);
  const rhythm = createRhythm(samples, []);
  assert.ok(rhythm.samples.length <= MAX_RHYTHM_POINTS);
  assert.deepEqual(rhythm.samples.at(-1), samples.at(-1));
});

Deno.test("text that is typed over after the target stays in the record", () => {
  const text = "all that I wrote";
  const slip = () =>
    new Typist(rangeRules(5)).type(text).wait(5000)
      .replace(text.length, "x", "insertText", {
        selection: { start: 0, end: text.length },
      });
  const kept = ({ draft }) => [draft.fields().text, draft.fields().word_count];
  assert.deepEqual(kept(slip()), [text, 4]);
  assert.deepEqual(kept(slip().type(" and on")), [`${text}\n\nx and on`, 7]);
  assert.deepEqual(kept(slip().replace(1, text, "historyUndo").type(" too")), [
    `${text} too`,
    5,
  ]);
});
