import assert from "node:assert/strict";
import { entriesOf, read } from "./samples.ts";

const dated = (date) => ({ "a.md": `---\ndate: ${date}\n---\nText.` });
const words750 = (...dates) =>
  dates.map((date) => `------ ENTRY ------\nDate: ${date}\n\n${date}\n`)
    .join("");

Deno.test("a date without a time stays that date, in any spelling and zone", async () => {
  const spellings = [
    "2024-03-15|2024/3/15|2024.03.15|20240315|'2024-03-15'|2024‑03‑15",
    "15/03/2024|3/15/2024|15.3.2024|15. 3. 2024|15-03-2024|3/15/24|15.03.24",
    "March 15, 2024|Friday, March 15th, 2024|15 MAR 2024|15-Mar-24|15Mar2024",
    "the 15th of March 2024|15. März 2024|15 de marzo de 2024|2024 Mar 15",
    "2024年3月15日|2024년 3월 15일|２０２４－０３－１５|2024-03-15T00:00:00.000Z",
  ].flatMap((line) => line.split("|"));
  for (const timeZone of ["Pacific/Kiritimati", "Pacific/Pago_Pago"]) {
    for (const date of spellings) {
      const { records } = await read(dated(date), { timeZone });
      assert.equal(records[0]?.day, "2024-03-15", date);
    }
  }
});

Deno.test("a time is read with its offset, or else in the writer's zone", async () => {
  const cases = [
    ["2024-03-15 23:30", "2024-03-15", "2024-03-15T22:30Z"],
    ["2024-03-31T03:30:00", "2024-03-31", "2024-03-31T01:30Z"],
    ["2024-03-15T23:30:00.250Z", "2024-03-16", "2024-03-15T23:30Z"],
    ["2024-03-15T23:30:00-08:00", "2024-03-15", "2024-03-16T07:30Z"],
    ["2024-03-15 00:10:00 +0530", "2024-03-15", "2024-03-14T18:40Z"],
    ["March 15, 2024 at 12:05 AM", "2024-03-15", "2024-03-14T23:05Z"],
    ["15 March 2024, 9pm", "2024-03-15", "2024-03-15T20:00Z"],
    ["Fri, 15 Mar 2024 23:30:00 GMT", "2024-03-16", "2024-03-15T23:30Z"],
    ["Fri Mar 15 23:30:00 UTC 2024", "2024-03-16", "2024-03-15T23:30Z"],
    ["202403152330", "2024-03-15", "2024-03-15T22:30Z"],
    ["20240315T233000Z", "2024-03-16", "2024-03-15T23:30Z"],
    ["1710545400", "2024-03-16", "2024-03-15T23:30Z"],
    ["1710545400000", "2024-03-16", "2024-03-15T23:30Z"],
  ];
  for (const [date, day, at] of cases) {
    const { records: [record] } = await read(dated(date));
    assert.deepEqual(
      [record?.day, record?.started_at],
      [day, Date.parse(at)],
      date,
    );
  }
});

Deno.test("a number in a file's name is not a time", async () => {
  const cases = [
    ["2024-03-15 750 words.md", "11:00", "750 words"],
    ["2024-03-15 2024 plans.md", "11:00", "2024 plans"],
    ["2024-03-15 0930.md", "08:30", undefined],
    ["2024-03-15 930 pm.md", "20:30", undefined],
    ["202403150930 plans.md", "08:30", "plans"],
  ];
  for (const [name, time, title] of cases) {
    const { records: [record] } = await read({ [name]: "Text." });
    assert.deepEqual(
      [record.started_at, record.title],
      [Date.parse(`2024-03-15T${time}Z`), title],
      name,
    );
  }
});

Deno.test("an ambiguous date is named and left out until the order is given", async () => {
  const files = { "01-02-2024.md": "Which?", "05-05-2024.md": "Either." };
  const { records, ambiguous, problems } = await read(files);
  assert.deepEqual(records.map(({ day }) => day), ["2024-05-05"]);
  const days = { "day-first": "2024-02-01", "month-first": "2024-01-02" };
  assert.deepEqual(ambiguous, [
    { source: "01-02-2024.md", date: "01-02-2024", days },
  ]);
  assert.match(problems[0].message, /"01-02-2024".*2024-02-01.*2024-01-02/);
  for (const [dateOrder, day] of Object.entries(days)) {
    const [first] = await entriesOf(files, { dateOrder });
    assert.deepEqual(first, [day, "Which?"]);
  }
});

Deno.test("one file's other dates settle its order, unless they disagree", async () => {
  const [first] = await entriesOf({
    "a.txt": words750("01/02/2024", "13/02/2024"),
  });
  assert.equal(first[0], "2024-02-01");
  const { ambiguous } = await read({
    "a.txt": words750("01/02/2024", "13/02/2024", "02/14/2024"),
  });
  assert.equal(ambiguous.length, 1);
});

Deno.test("a date that cannot be is named, never replaced by the file's time", async () => {
  const cases = [
    [dated("2023-02-30"), /"2023-02-30", cannot be read/],
    [dated("last Tuesday"), /"last Tuesday", cannot be read/],
    [{ "2023-13-01 walk.md": "Text." }, /"2023-13-01", cannot be read/],
    [{ "24-01-02.md": "Text." }, /"24-01-02", cannot be read/],
    [dated("2062-01-01"), /"2062-01-01", is in the future/],
  ];
  for (const [files, message] of cases) {
    const { records, problems } = await read(files);
    assert.deepEqual(records, []);
    assert.match(problems[0].message, message);
  }
});
