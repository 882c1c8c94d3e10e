/** Importing twice adds nothing, and nothing new is taken for a repeat. */
import assert from "node:assert/strict";
import {
  DAY_ONE,
  exportOf,
  HEADED,
  JRNL,
  OLD_750,
  read,
  sampleRecord,
  zipOf,
} from "./samples.ts";

/** Imports `first`, and gives the reading of `second` after it. */
async function readAfter(first, second, options = {}) {
  const { records } = await read(first);
  return read(second, { stored: () => records, ...options });
}

Deno.test("a second import adds nothing, in another zone, name or layout", async () => {
  const files = {
    "a.txt": OLD_750,
    "b.json": DAY_ONE,
    "c.md": "Undated.",
    "d.md": "---\ndate: 2024-03-15T20:00Z\n---\nA café, at night.",
  };
  const resaved = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      `copy of ${name}`,
      text.normalize("NFD").replace(", at", ",\r\nat"),
    ]),
  );
  const { records, known, problems } = await readAfter(
    files,
    { "z.zip": zipOf(resaved) },
    { timeZone: "Pacific/Auckland" },
  );
  assert.deepEqual([records, known.length, problems], [[], 6, []]);
});

Deno.test("a journal of one entry that has grown adds only the rest", async () => {
  const first = { "a.txt": JRNL.slice(0, JRNL.lastIndexOf("[")) };
  const { records } = await readAfter(first, { "a.txt": JRNL });
  assert.deepEqual(records.map(({ day }) => day), ["2019-09-03"]);
});

Deno.test("the same words on another day are new", async () => {
  const { records } = await readAfter({ "2024-03-15.md": "Rest day." }, {
    "2024-03-15.md": "Rest day.",
    "2024-03-16.md": "Rest day.",
  });
  assert.deepEqual(records.map(({ day }) => day), ["2024-03-16"]);
});

Deno.test("equal texts of one day are two records if their titles or files differ", async () => {
  for (
    const names of [
      ["2024-03-22 Gym.md", "2024-03-22 Piano.md"],
      ["Gym/2024-03-22.md", "Piano/2024-03-22.md"],
    ]
  ) {
    const both = Object.fromEntries(names.map((name) => [name, "Done."]));
    assert.equal((await read(both)).records.length, 2);
    assert.deepEqual((await readAfter(both, both)).records, []);
    const { records } = await readAfter({ [names[1]]: "Done." }, both);
    assert.equal(records.length, 1);
    assert.notEqual(records[0].title, "Piano");
  }
});

Deno.test("a copy within one import is skipped by name", async () => {
  const { records, notices } = await read({ "a.txt": JRNL, "b.txt": JRNL });
  assert.equal(records.length, 2);
  assert.deepEqual(notices.skipped[0], {
    source: "b.txt, entry 1",
    reason: "a copy of a.txt, entry 1",
  });
});

Deno.test("a diary that was imported whole is not added again in parts", async () => {
  const files = { "diary.md": HEADED };
  const whole = await read(files, { keepWhole: true });
  const again = await read(files, { stored: () => whole.records });
  assert.deepEqual([again.records, again.known.length], [[], 2]);
});

Deno.test("an encrypted import is known by its day and length", async () => {
  const { records } = await read({ "2024-03-15.md": "Rest day." });
  const encrypted = { ...records[0], text: "", character_count: 9 };
  const files = {
    "2024-03-15.md": "Rest day.",
    "2024-03-15 Later.md": "Rest evening.",
    "2024-03-16.md": "Rest day.",
  };
  const again = await read(files, { stored: () => [encrypted] });
  assert.deepEqual(again.known.map(({ day, text }) => [day, text]), [
    ["2024-03-15", "Rest day."],
  ]);
  assert.equal(again.notices.matchedByLength, 1);
  const typed = { ...encrypted, mode: "range" };
  assert.deepEqual((await read(files, { stored: () => [typed] })).known, []);
});

Deno.test("our own records are known by their id", async () => {
  const [a, b] = ["a", "b"].map((id) => sampleRecord({ id }));
  const { records, known } = await read({ "x.zip": await exportOf([a, b]) }, {
    stored: () => [b],
  });
  assert.deepEqual([records, known], [[a], [b]]);
  const edited = await read({ "x.zip": await exportOf([a]) }, {
    stored: () => [{ ...a, text: "As it was." }],
  });
  assert.deepEqual([edited.records, edited.known], [[], []]);
  assert.match(edited.problems[0].message, /another text/);
});
