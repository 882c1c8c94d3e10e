import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import {
  DAY_ONE,
  entriesOf,
  exportOf,
  FREEWRITE_NAME,
  HOSTILE,
  MARKDOWN,
  NEW_750,
  OLD_750,
  read,
  sampleRecord,
  WEAPONS,
  zipOf,
} from "./samples.ts";

Deno.test("750words, old: a marker splits only if a date line follows", async () => {
  assert.deepEqual(await entriesOf({ "2019-11.txt": OLD_750 }), [
    [
      "2019-11-24",
      "Café at nine. “Again,” she said.\n\n------ ENTRY ------\nis how they mark it.",
    ],
    ["2019-11-25", "Words: none today."],
  ]);
});

Deno.test("750words, new: titles are kept, and absurd minutes are not", async () => {
  const { records } = await read({ "export.txt": NEW_750 });
  assert.deepEqual(
    records.map((r) => [r.day, r.title, r.duration_seconds, r.text]),
    [
      [
        "2023-01-01",
        "New year: a list",
        28 * 60,
        "=== NOTE: mine ===\nSeñora Núñez kept the ladder.",
      ],
      ["2023-01-14", undefined, 0, "Left open."],
    ],
  );
});

Deno.test("Day One: each entry's own zone, no escapes, no media", async () => {
  const { records, notices, problems } = await read({
    "Export.zip": zipOf({ "Journal.json": DAY_ONE, "photos/8F2A.jpeg": "x" }),
  });
  assert.deepEqual(records.map((r) => [r.day, r.time_zone, r.text]), [
    ["2021-07-03", "America/Los_Angeles", "Fireworks! Half-asleep (déjà vu)."],
    ["2021-07-16", "Asia/Kolkata", "Past midnight here."],
  ]);
  assert.equal(records[0].started_at, Date.parse("2021-07-04T02:30:00Z"));
  assert.deepEqual([notices.skipped.length, problems], [2, []]);
});

Deno.test("Freewrite: the name gives the local time", async () => {
  const { records: [record] } = await read({ [FREEWRITE_NAME]: "\n\nGo on." });
  assert.deepEqual(
    [record.day, record.started_at, record.text, record.title],
    ["2025-02-20", Date.parse("2025-02-20T22:31:04Z"), "Go on.", undefined],
  );
});

Deno.test("Markdown: an entry is a marked record with a random id and no target", async () => {
  const noon = Date.parse("2024-03-15T11:00:00Z");
  const { records: [{ id, ...record }] } = await read({ "a.md": MARKDOWN });
  assert.notEqual(id, (await read({ "a.md": MARKDOWN })).records[0].id);
  assert.deepEqual(record, {
    text: "It cracked – just once.\n\n  And then again.",
    title: "Crème brûlée",
    word_count: 7,
    shots_fired: 0,
    duration_seconds: 0,
    target_seconds: 0,
    weapon_name: "",
    mode: "import",
    started_at: noon,
    created_at: noon,
    time_zone: "Europe/Berlin",
    day: "2024-03-15",
  });
});

Deno.test("Markdown: front matter, else the name, else the file's time", async () => {
  const { records, notices } = await read({
    "2020-01-01 a.md": "---\ncreated: 2020-02-02\ndate: 2020-03-03\n---\ndate",
    "2020-01-01 b.md": "---\nCreated: 2020-04-04\n---\ncreated",
    "Walk (2020-05-05).txt": "name",
    "2020-06-06.md": "---\ndate: {{date}}\n---\ntemplate",
    "diary.zip": zipOf({ "2020/07/07.md": "folders", "old.txt": "zip time" }),
    "notes v1.2.24.md": "file time",
  });
  assert.deepEqual(records.map((r) => [r.day, r.text, r.title]), [
    ["2020-03-03", "date", "a"],
    ["2020-04-04", "created", "b"],
    ["2020-05-05", "name", "Walk"],
    ["2020-06-06", "template", undefined],
    ["2020-07-07", "folders", undefined],
    ["2022-08-09", "zip time", "old"],
    ["2025-05-07", "file time", "notes v1.2.24"],
  ]);
  assert.equal(notices.undated.length, 2);
});

Deno.test("Markdown: loose front matter is read, and prose between rules is kept", async () => {
  const prose = "---\nNote: it rained.\n\nThen it stopped.\n---\nEnd.";
  assert.deepEqual(
    await entriesOf({
      "a.md": "---\ntitle: Rain: a list\ndate: '2020-01-01'\n---\nColon.",
      "b.md": '+++\ndate = "2020-01-02"\n+++\nTOML.',
      "2020-01-03.md": "---\n---\nEmpty.\n---\nMore.",
      "2020-01-04.md": prose,
    }),
    [
      ["2020-01-01", "Colon."],
      ["2020-01-02", "TOML."],
      ["2020-01-03", "Empty.\n---\nMore."],
      ["2020-01-04", prose],
    ],
  );
});

const RECORDS = [
  sampleRecord({ text: `\n ${HOSTILE}\n\n`, title: HOSTILE }),
  sampleRecord({ id: "second", mode: "range", text: OLD_750, title: HOSTILE }),
];

Deno.test("our own export comes back whole", async () => {
  const reading = await read({ "x.zip": await exportOf(RECORDS) });
  assert.deepEqual(reading.problems, []);
  assert.deepEqual(reading.records, RECORDS);
  assert.deepEqual(reading.weapons, WEAPONS);
});

Deno.test("our Markdown files alone bring back all but the rhythm", async () => {
  const { "firewriter.json": _, ...files } = unzipSync(await exportOf(RECORDS));
  const { records } = await read(files);
  const essence = ({ rhythm: _, word_count: __, ...rest }) => rest;
  assert.deepEqual(records.map(essence), RECORDS.map(essence));
});

Deno.test("a record spoilt in our JSON is named, and its Markdown stands in", async () => {
  const files = unzipSync(await exportOf(RECORDS));
  const json = strFromU8(files["firewriter.json"]);
  const { records, problems } = await read({
    ...files,
    "firewriter.json": json.replace('"mode":"range"', '"mode":"duel"'),
  });
  assert.deepEqual(records.map(({ id }) => id), RECORDS.map(({ id }) => id));
  assert.deepEqual(problems, [{
    source: "firewriter.json, record 2",
    message: "Its mode is missing or wrong.",
  }]);
});

Deno.test("an export from a later version is refused by name", async () => {
  const { records, problems } = await read({
    "f.json": '{"records":[{}],"version":2,"format":"firewriter"}',
  });
  assert.deepEqual(records, []);
  assert.match(problems[0].message, /version "2".*reads version 1/);
});

Deno.test("every id that the API takes comes back from an export", async () => {
  const record = sampleRecord({ id: "day.1~b_c-d" });
  const { records, problems } = await read({
    "export.zip": await exportOf([record]),
  });
  assert.deepEqual([records, problems], [[record], []]);
});

Deno.test("a recovery file is never imported as writing, in a ZIP or renamed", async () => {
  const key = `# Keep this safe.\nAGE-SECRET-KEY-1${"Q".repeat(58)}\n`;
  const { records, problems } = await read({
    "2024-03-01.txt": key,
    "all.zip": zipOf({ "key.txt": key, "2024-03-02.md": "A day." }),
  });
  assert.deepEqual(records.map(({ text }) => text), ["A day."]);
  assert.deepEqual(problems.map(({ message }) => /secret key/.test(message)), [
    true,
    true,
  ]);
});
