/** Diaries as people keep them. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { unzipSync } from "fflate";
import { summarize } from "@/lib/record/record.ts";
import { statsOf } from "@/lib/record/stats.ts";
import { talliesOf } from "@/lib/record/tally.ts";
import {
  entriesOf,
  exportOf,
  HEADED,
  JRNL,
  read,
  RICH_TEXT,
  rowsOf,
  sampleRecord,
  zipOf,
} from "./samples.ts";

const statsFor = ({ records }, today) =>
  statsOf(talliesOf(records.map(summarize)), { today });

Deno.test("a date may be spread over folders", async () => {
  for (
    const [path, day, title] of [
      ["2024-12/17.md", "2024-12-17"],
      ["2018/03/14/planning.md", "2018-03-14", "planning"],
      ["2024/March/15.md", "2024-03-15"],
      ["Diary/2024/3/5.txt", "2024-03-05"],
      ["2024/03 March/15 Walk.md", "2024-03-15", "Walk"],
      ["2024/03-Mar/15th.md", "2024-03-15"],
      ["2024/2024-03/15.md", "2024-03-15"],
      ["2024/March 15.md", "2024-03-15"],
      ["2024/15 März.md", "2024-03-15"],
      ["2024/03/03-15.md", "2024-03-15"],
      ["2024/March/0315 Walk.md", "2024-03-15", "Walk"],
      ["2024/03/Mar 15.md", "2024-03-15"],
      ["2024/03/Friday 15.md", "2024-03-15"],
      ["2024/03/03.md", "2024-03-03"],
      ["March 2024/15.md", "2024-03-15"],
      ["202403/15.md", "2024-03-15"],
      ["2024年/3月/15日.md", "2024-03-15"],
      ["2024/Март/15.md", "2024-03-15"],
      ["15 marca 2024.md", "2024-03-15"],
      ["2024-03-15 Lisbon/notes.md", "2024-03-15", "notes"],
      ["C:\\Diary\\2024\\March\\15.md", "2024-03-15"],
    ]
  ) {
    for (
      const files of [{ [path]: "Text." }, {
        "a.zip": zipOf({ [path]: "Text." }),
      }]
    ) {
      const reading = await read(files);
      assert.deepEqual([rowsOf(reading), reading.notices.undated.length], [[[
        day,
        title,
        "Text.",
      ]], 0], path);
    }
  }
});

Deno.test("a folder's name alone, or a ZIP's, is no entry's date", async () => {
  const reading = await read({
    "2024/ideas/15.md": "One.",
    "Backup 2024-06-01/a.md": "Two.",
    "2024-06-01.zip": zipOf({ "b.md": "Three." }),
  });
  assert.equal(reading.notices.undated.length, 3);
});

Deno.test("jrnl: an entry for each stamp, with or without brackets", async () => {
  for (const text of [JRNL, JRNL.replace(/[[\]]/g, ""), `Journal\n\n${JRNL}`]) {
    const reading = await read({ "journal.txt": text });
    assert.deepEqual(rowsOf(reading), [
      [
        "2019-09-02",
        "Rain again.",
        "It kept on until noon.\n2019-10-01 is when the lease ends.",
      ],
      ["2019-09-03", undefined, "Nothing much…"],
    ]);
    assert.equal(
      reading.records[1].started_at,
      Date.parse("2019-09-03T20:15Z"),
    );
  }
});

Deno.test("dated headings split a file, which says so and can stay whole", async () => {
  const reading = await read({ "diary.md": HEADED });
  assert.deepEqual(rowsOf(reading), [
    ["2024-03-15", undefined, "Crème brûlée."],
    ["2024-03-16", "Harbour", "We walked down."],
  ]);
  assert.deepEqual(reading.notices.diaries, [{
    source: "diary.md",
    entries: 2,
  }]);
  assert.match(reading.notices.skipped[0].reason, /My diary/);
  const whole = await read({ "diary.md": HEADED }, { keepWhole: true });
  assert.deepEqual(whole.records.map(({ text }) => text), [HEADED.trim()]);
});

Deno.test("the line over an entry may be written in many ways", async () => {
  for (
    const line of [
      "# 2024-03-DD",
      "## March DD, 2024",
      "#2024/03/DD",
      "### [[2024-03-DD]]",
      "2024-03-DD",
      "2024-03-DD 09:00",
      "**DD March 2024**",
      "DD.03.2024:",
      "3/DD/24",
      "MONDAY, MARCH DD, 2024",
      "Monday the DDth of March 2024",
      "March DD, 2024 (Friday)",
      "Date: 2024-03-DD",
      "2024-03-DD\n==========",
      "=== 2024-03-DD ===",
      "DD марта 2024 г.",
      "2024年3月DD日 星期五",
      "【2024年3月DD日】",
      "📅 2024-03-DD",
      "** <2024-03-DD Fri>",
      "\tDate:\tMarch DD, 2024",
      "\u200e3/\u200eDD/\u200e2024",
      "DD Mar 24",
      "DD مارس ٢٠٢٤",
      "DD במרץ 2024",
      "DD मार्च 2024",
    ]
  ) {
    assert.deepEqual(rowsOf(await read({ "a.txt": twoDays(line) })), [
      ["2024-03-15", undefined, "Day 15."],
      ["2024-03-16", undefined, "Day 16."],
    ], line);
  }
  assert.deepEqual(
    await entriesOf({ "a.txt": "2024-03-15 Swam.\n2024-03-16: ran\n" }),
    [
      ["2024-03-15", "Swam."],
      ["2024-03-16", "ran"],
    ],
  );
});

const twoDays = (line) =>
  [15, 16].map((day) => `${line.replace("DD", day)}\nDay ${day}.\n\n`).join("");

Deno.test("an entry's time may stand before its date, or after a word", async () => {
  for (
    const line of [
      "9:30 PM 3/DD/2024",
      "21:30 DD/03/2024",
      "vendredi DD mars 2024 à 21h30",
      "DD.03.2024 um 21:30 Uhr",
      "* [2024-03-DD Fri 21:30]",
      "2024-03-DD 21:30-22:45",
      "## March DD, 2024 9:30 pm – 10:15 pm",
    ]
  ) {
    const { records } = await read({ "a.txt": twoDays(line) });
    assert.deepEqual(records.map((r) => [r.started_at, r.title, r.text]), [
      [Date.parse("2024-03-15T20:30Z"), undefined, "Day 15."],
      [Date.parse("2024-03-16T20:30Z"), undefined, "Day 16."],
    ], line);
  }
});

Deno.test("an entry's title may stand before its date, or above it", async () => {
  for (
    const [line, title] of [
      ["Berlin, den DD. März 2024", "Berlin"],
      ["## On the road: March DD, 2024", "On the road"],
      ["# Walk\nDate: 2024-03-DD", "Walk"],
      ["2024-03-DD -5 and C#", "-5 and C#"],
      ["2024年3月DD日晴", "晴"],
    ]
  ) {
    assert.deepEqual(rowsOf(await read({ "a.txt": twoDays(line) })), [
      ["2024-03-15", title, "Day 15."],
      ["2024-03-16", title, "Day 16."],
    ], line);
  }
});

Deno.test("a day with no year takes the one above it, or its file's", async () => {
  for (
    const [path, text] of [
      ["a.md", `# 2024\n\n${twoDays("## Friday, March DD")}`],
      ["Diary 2024.txt", twoDays("DD March")],
      ["2024/日記.txt", twoDays("3月DD日")],
      ["a.txt", "March 15, 2024\nDay 15.\n\nMarch 16\nDay 16."],
      ["a.md", `${twoDays("### 2024-03-DD")}## April 2024\n`],
    ]
  ) {
    assert.deepEqual(await entriesOf({ [path]: text }), [
      ["2024-03-15", "Day 15."],
      ["2024-03-16", "Day 16."],
    ], text);
  }
});

Deno.test("a year that may be the wrong one is not taken", async () => {
  for (
    const [path, text] of [
      ["a.txt", twoDays("March DD")],
      ["2019-2021.txt", twoDays("March DD")],
      ["Backup 2024-06-01/a.txt", twoDays("March DD")],
      ["2023.txt", `${twoDays("December DD")}January 1\nNew.`],
    ]
  ) {
    const { records, notices } = await read({ [path]: text });
    assert.deepEqual([records.length, notices.undated.length], [1, 1], path);
  }
});

Deno.test("a date within an entry does not start another", async () => {
  for (
    const line of [
      "15 March 2020 Was when it all shut.",
      "\n2020年3月15日是我们见面的日子。",
      "\nDue: 2024-03-20",
      "\nLisbon, 3 May 2020",
    ]
  ) {
    const text = `2024-03-15\nOut.\n${line}\n\n2024-03-16\nIn.`;
    assert.deepEqual(await entriesOf({ "a.txt": text }), [
      ["2024-03-15", `Out.\n${line}`],
      ["2024-03-16", "In."],
    ]);
  }
});

Deno.test("a zone after a time without seconds is a zone", async () => {
  const at = async (date) =>
    (await read({ "a.md": `---\ndate: ${date}\n---\nLate.` })).records[0];
  const record = await at("2024-03-15T23:30-08:00");
  assert.equal(record.started_at, Date.parse("2024-03-16T07:30Z"));
});

Deno.test("an essay that mentions dates is one entry", async () => {
  const prose = "I have been thinking about how we got here. ".repeat(9);
  for (
    const text of [
      `${prose}\n\n2019-09-02 09:00 The train left.\n\n${prose}`,
      `March 15, 2024 was a Friday.\n\nMarch 16, 2024, by contrast, was not.`,
      `Plans\n\n- 2024-03-15 Dentist\n- 2024-03-16 Haircut`,
      `${prose}\n\n2020-01-01 We met.\n2021-01-01 We parted.\n\n${prose}${prose}`,
      "# 2020-02-02\nPlans\n\nMay 5\nDentist.\n\nMay 6\nHaircut.",
      "# Walk\nCreated: February 2, 2020\nDate: February 1, 2020\n\nOut.",
      "A log:\n```\n2019-09-02 09:00 Up\n2019-09-03 09:00 Down\n```",
      "2020-02-02 09:00 Up\nEarly.\n2020-02-02 17:00 Down\nLate.",
    ]
  ) {
    assert.deepEqual(await entriesOf({ "2020-02-02.md": text }), [[
      "2020-02-02",
      text.trim(),
    ]]);
  }
});

Deno.test("only a file's own kind of stamp splits it", async () => {
  const body = "We agreed on:\n15 June 2021 10:30 room 4\nand parted.";
  for (const stamp of ["[2021-06-DD 09:00]", "2021-06-DD 09:00"]) {
    const entry = (day) => `${stamp.replace("DD", day)} Met.\n${body}\n\n`;
    for (const days of [["01"], ["01", "02"]]) {
      assert.deepEqual(
        rowsOf(await read({ "a.txt": days.map(entry).join("") })),
        days.map((day) => [`2021-06-${day}`, "Met.", body]),
      );
    }
  }
});

Deno.test("a note's own date wins over the dates inside it", async () => {
  for (
    const text of [
      "[[2024-03-19]]\n[[2024-03-21]]\nA quiet day.",
      "2024-06-12 a birthday\n2024-07-01 the move",
      "I found this:\n\n## 2 May 2019\nRain.\n\n## 3 May 2019\nSun.",
    ]
  ) {
    for (
      const [path, top = ""] of [
        ["2024-03-20.md"],
        ["2024-03/20.md"],
        ["a.md", "---\ndate: 2024-03-20\n---\n"],
        ["a.md", "---\ncreated: 2024-03-20\n---\n"],
        ["a.md", "Created: March 20, 2024\n\n"],
        ["a.md", "# 2024-03-20\n\n"],
      ]
    ) {
      const { records } = await read({ [path]: top + text });
      assert.deepEqual(
        records.map((record) => [record.day, record.text.endsWith(text)]),
        [["2024-03-20", true]],
        top + text,
      );
    }
  }
});

Deno.test("the day when a whole diary was created or copied dates no entry", async () => {
  for (
    const files of [
      { "Backup 2024-06-01.md": HEADED },
      { "2024-06-01/diary.md": HEADED },
      { "a.md": `---\ncreated: 2024-03-01\n---\n${HEADED}` },
    ]
  ) {
    const days = (await entriesOf(files)).map(([day]) => day);
    assert.deepEqual(days, ["2024-03-15", "2024-03-16"]);
  }
});

Deno.test("writing before a diary's first date is kept, as undated", async () => {
  const reading = await read({ "a.txt": `I begin again.\n\n${JRNL}` });
  assert.equal(reading.records.at(-1).text, "I begin again.");
  assert.equal(reading.notices.undated.length, 1);
});

Deno.test("an entry's first lines may date it", async () => {
  for (
    const text of [
      "# Title\n\nCreated: March 15, 2024 9:12 AM\n\nText.",
      "# Title\n\nTags: a\n**Date:** 2024-03-15\n\nText.",
      "Friday, 15 March 2024\n\nText.",
      "# 2024-03-15 Lisbon\nText.",
    ]
  ) assert.deepEqual(await entriesOf({ "a.md": text }), [["2024-03-15", text]]);
  const { notices } = await read({ "a.md": "Date: with Sam\n\nIt went well." });
  assert.equal(notices.undated.length, 1);
});

Deno.test("an undated entry is named with its file's day, and can be left out", async () => {
  const files = { "a.md": "When?", "2024-03-15.md": "Then." };
  const reading = await read(files, { skipUndated: true });
  assert.deepEqual(reading.notices.undated, [{
    source: "a.md",
    day: "2025-05-07",
  }]);
  assert.deepEqual(rowsOf(reading), [["2024-03-15", undefined, "Then."]]);
});

Deno.test("a writer's words between two rules are kept, and bookkeeping is not", async () => {
  const note = "---\nGratitude: my sister called\n---";
  assert.deepEqual(
    await entriesOf({
      "2024-03-14.md": note,
      "2024-03-15.md": `${note}\nA good day.`,
      "a.md":
        "---\ndate: 2024-03-16\nlocation: New York\nmood: 7\nGratitude:\n  - a long walk\n---\n\nOut.",
    }),
    [
      ["2024-03-14", note],
      ["2024-03-15", `${note}\nA good day.`],
      ["2024-03-16", "Gratitude:\n  - a long walk\n\nOut."],
    ],
  );
});

Deno.test("Day One: rich text alone is read, and an empty entry is named", async () => {
  const reading = await read({ "j.json": RICH_TEXT });
  assert.deepEqual(rowsOf(reading), [[
    "2021-07-04",
    undefined,
    "A title\nIts *text*.",
  ]]);
  assert.deepEqual(reading.notices.skipped, [{
    source: "j.json, entry 2",
    reason: "no words",
  }]);
});

Deno.test("an entry dated tomorrow leaves today's streak as it was", async () => {
  const days = ["05-27", "05-28", "05-29", "05-30", "05-31", "06-02"];
  const reading = await read(
    Object.fromEntries(days.map((day) => [`2026-${day}.md`, day])),
  );
  assert.equal(reading.records.length, 6);
  assert.equal(statsFor(reading, "2026-06-01").streaks.current, 5);
  reading.records.push(sampleRecord({ day: "2026-06-01" }));
  assert.equal(statsFor(reading, "2026-06-01").streaks.current, 6);
});

Deno.test("Markdown with no typing figures is left out of typing kept", async () => {
  const { "firewriter.json": _, ...files } = unzipSync(
    await exportOf([sampleRecord()]),
  );
  const reading = await read({ ...files, "2026-03-01.md": "Plain." });
  assert.equal(statsFor(reading, "2026-06-01").totals.share_kept, null);
  reading.records.push(sampleRecord({ id: "typed" }));
  assert.equal(statsFor(reading, "2026-06-01").totals.share_kept, 45 / 48);
});

Deno.test("older encodings give the right letters, and are named", async () => {
  for (
    const [encoding, text, create = createSinglebyteEncoder] of [
      ["windows-1250", "Dziś rano poszłam nad rzekę. Świeciło słońce."],
      ["windows-1251", "Сегодня утром шёл дождь, и я осталась дома."],
      ["koi8-u", "Сегодня утром шёл дождь, и я осталась дома."],
      ["windows-1253", "Σήμερα το πρωί έβρεχε και έμεινα στο σπίτι."],
      ["gbk", "今天早上下雨了，我留在家里看书。", createMultibyteEncoder],
      ["shift_jis", "今日は朝から雨が降っていた。", createMultibyteEncoder],
    ]
  ) {
    const { records, notices } = await read({
      "a.txt": create(encoding)(text),
    });
    assert.deepEqual([records[0].text, notices.encodings[0].encoding], [
      text,
      encoding,
    ]);
  }
});

Deno.test("a guess at too few letters is shown, and the writer can overrule it", async () => {
  const files = { "a.txt": Buffer.from("Naïve, perhaps.", "latin1") };
  const guessed = await read(files);
  assert.equal(guessed.notices.encodings[0].sample, guessed.records[0].text);
  const told = await read(files, { encodingOf: () => "windows-1252" });
  assert.equal(told.records[0].text, "Naïve, perhaps.");
});

Deno.test("one curly quote after any amount of ASCII is UTF-8", async () => {
  for (const words of [1000, 200_000]) {
    const { records, notices } = await read({
      "a.txt": `${"word ".repeat(words)}’`,
    });
    assert.deepEqual([records[0].text.slice(-2), notices.encodings], [
      " ’",
      [],
    ]);
  }
});

Deno.test("the same words on two days are two records", async () => {
  const files = { "2024-12/17.md": "Rest day.", "2024-12/18.md": "Rest day." };
  const { records } = await read({ ...files, "again.zip": zipOf(files) });
  assert.deepEqual(records.map(({ day }) => day), ["2024-12-17", "2024-12-18"]);
});

Deno.test("an archive with fewer records than it lists says so", async () => {
  const records = ["a", "b", "c"].map((id) => sampleRecord({ id }));
  const { "firewriter.json": bytes } = unzipSync(await exportOf(records));
  const json = JSON.parse(Buffer.from(bytes).toString());
  const problemsOf = async (changes) =>
    (await read({
      "a.zip": zipOf({
        "firewriter.json": JSON.stringify({ ...json, ...changes }),
      }),
    })).problems.map(({ message }) => message).join();
  assert.equal(await problemsOf({}), "");
  assert.match(
    await problemsOf({ records: records.slice(1) }),
    /lists 3 records and holds only 2/,
  );
});
