import assert from "node:assert/strict";
import fc from "fast-check";
import { addDays, daysBetween, localDay } from "@/lib/record/days.ts";
import { statsOf } from "@/lib/record/stats.ts";
import { removeFromTally, talliesOf, yearOf } from "@/lib/record/tally.ts";

function record(day, fields = {}) {
  return {
    id: day,
    day,
    mode: "range",
    word_count: 100,
    shots_fired: 2,
    duration_seconds: 600,
    weapon_name: "Default",
    character_count: 450,
    erased_count: 50,
    ...fields,
  };
}

const stats = (records, today, year) =>
  statsOf(talliesOf(records), { today, year });
const writtenAt = (time, zone, dayEndsAt) =>
  record(localDay(Date.parse(time), zone, dayEndsAt));

Deno.test("a day of 23 hours does not break a streak", () => {
  const records = ["2026-03-29T00:10+01:00", "2026-03-30T23:50+02:00"]
    .map((time) => writtenAt(time, "Europe/Berlin"));
  assert.deepEqual(stats(records, "2026-03-30").streaks, {
    current: 2,
    longest: 2,
  });
});

Deno.test("each record keeps the local day on which it started", () => {
  const records = [
    writtenAt("2026-05-01T23:55+05:30", "Asia/Kolkata"),
    writtenAt("2026-05-02T00:05+05:30", "Asia/Kolkata"),
    writtenAt("2026-05-02T00:10+05:30", "America/St_Johns"),
    writtenAt("2026-05-04T03:59+02:00", "Europe/Berlin", 4),
  ];
  assert.deepEqual(stats(records, "2026-05-03").words_by_day, {
    "2026-05-01": 200,
    "2026-05-02": 100,
    "2026-05-03": 100,
  });
});

Deno.test("a streak crosses New Year, and lasts until a day is missed", () => {
  const records = ["2000-12-31", "2001-01-01"].map((day) => record(day));
  assert.deepEqual(stats(records, "2001-01-02").streaks, {
    current: 2,
    longest: 2,
  });
  assert.equal(stats(records, "2001-01-03").streaks.current, 0);
});

Deno.test("it covers twelve months, or one calendar year", () => {
  const records = ["2027-02-28", "2027-03-01", "2028-02-29"].map((day) =>
    record(day)
  );
  const recent = stats(records, "2028-02-10");
  assert.deepEqual([recent.from, recent.to], ["2027-03-01", "2028-02-29"]);
  assert.deepEqual(Object.keys(recent.words_by_day), [recent.from, recent.to]);
  assert.deepEqual(
    recent.months.slice(0, 2).map((m) => [m.month, m.words, m.share_kept]),
    [["2027-03", 100, 0.9], ["2027-04", 0, null]],
  );
  const past = stats(records, "2028-02-10", 2027);
  assert.deepEqual(Object.keys(past.words_by_day), ["2027-02-28", recent.from]);
  assert.deepEqual([past.totals.words, past.totals.days], [300, 3]);
});

Deno.test("an import adds words and days, and nothing about how it was typed", () => {
  const { totals, streaks, bests, weapons } = stats([
    record("2026-01-01", { mode: "import", word_count: 9000, shots_fired: 0 }),
    record("2026-01-02"),
  ], "2026-01-02");
  assert.deepEqual(
    [totals.words, totals.seconds, totals.share_kept, streaks.current],
    [9100, 600, 0.9, 2],
  );
  assert.deepEqual(
    Object.entries(bests).map(([kind, { value }]) => [kind, value]),
    [["words", 100], ["words_per_minute", 10], ["duration_seconds", 600]],
  );
  assert.deepEqual(weapons.map(({ name, records }) => [name, records]), [
    ["Default", 1],
  ]);
});

Deno.test("a year of many weapons stays small, and can still be undone", () => {
  const records = Array.from(
    { length: 1000 },
    (_, i) =>
      record(addDays("2026-01-01", i % 365), {
        id: `r${i}`,
        mode: "practice",
        weapon_name: `${i}`.padEnd(100, "砲"),
      }),
  );
  const [tally] = talliesOf(records);
  assert.ok(new Blob([JSON.stringify(tally)]).size < 24_000);
  assert.deepEqual(
    records.slice(1).reduce(removeFromTally, tally),
    talliesOf([records[0]])[0],
  );
});

const RECORDS = fc.uniqueArray(
  fc.record({
    id: fc.uuid(),
    day: fc.nat(14).map((n) => addDays("2024-12-24", n)),
    mode: fc.constantFrom("range", "practice", "import"),
    word_count: fc.nat(5),
    shots_fired: fc.nat(2),
    duration_seconds: fc.nat(9000).map((n) => n / 10),
    weapon_name: fc.constantFrom("Default", "__proto__", ""),
    character_count: fc.nat(900),
    erased_count: fc.nat(90),
  }),
  { selector: ({ id }) => id, minLength: 1, maxLength: 20 },
);
const TODAY = fc.nat(18).map((n) => addDays("2024-12-22", n));

/** The rule for streaks, a day at a time. */
function streaksOf(records, today) {
  const days = records.map(({ day }) => day);
  const lastRun = records.filter(({ mode }) => mode !== "import")
    .map(({ day }) => day).sort().at(-1);
  const streaks = { current: 0, longest: 0 };
  let length = 0;
  let previous;
  for (const day of [...new Set(days)].sort()) {
    length = previous && daysBetween(previous, day) === 1 ? length + 1 : 1;
    previous = day;
    streaks.longest = Math.max(streaks.longest, length);
    const ahead = daysBetween(today, day);
    if (ahead === -1 || ahead === 0 || (ahead === 1 && day === lastRun)) {
      streaks.current = length;
    }
  }
  return streaks;
}

Deno.test("streaks agree with a plain count, day by day", () => {
  fc.assert(
    fc.property(RECORDS, TODAY, (records, today) => {
      assert.deepEqual(
        stats(records, today).streaks,
        streaksOf(records, today),
      );
    }),
    { seed: 1 },
  );
});

Deno.test("deleting a record equals never having written it", () => {
  fc.assert(
    fc.property(RECORDS, TODAY, (records, today) => {
      const [gone, ...rest] = records;
      const tallies = talliesOf(records).flatMap((tally) =>
        tally.year !== yearOf(gone.day)
          ? tally
          : removeFromTally(tally, gone) ??
            talliesOf(rest.filter(({ day }) => yearOf(day) === tally.year))
      );
      assert.deepEqual(statsOf(tallies, { today }), stats(rest, today));
    }),
    { seed: 2 },
  );
});
