import assert from "node:assert/strict";
import fc from "fast-check";
import {
  dayOfRun,
  daysBetween,
  localDay,
  monthsBefore,
} from "@/lib/record/days.ts";
import { openingOf, summarize } from "@/lib/record/record.ts";
import { seenFrom, statsOf } from "@/lib/record/stats.ts";
import { talliesOf } from "@/lib/record/tally.ts";
import { HOUR_MS } from "@/lib/record/time.ts";

const [LA, LONDON, SYDNEY] = [
  "America/Los_Angeles",
  "Europe/London",
  "Australia/Sydney",
];

function run(time, time_zone = "UTC", fields = {}) {
  const started_at = new Date(time).getTime();
  return summarize({
    id: String(started_at),
    text: "Words.",
    word_count: 200,
    shots_fired: 3,
    duration_seconds: 600,
    weapon_name: "Default",
    mode: "range",
    started_at,
    time_zone,
    day: localDay(started_at, time_zone),
    ...fields,
  });
}

const stats = (records, today = records.at(-1).day) =>
  statsOf(talliesOf(records), { today });

const BEFORE_FLIGHT = [
  run("2025-12-29T08:00-08:00", LA),
  run("2025-12-30T08:00-08:00", LA),
];
const LANDED = run("2026-01-01T08:00+11:00", SYDNEY);

Deno.test("a date lost over the date line breaks no streak", () => {
  const all = stats([...BEFORE_FLIGHT, LANDED]);
  assert.deepEqual(all.streaks, { current: 3, longest: 3 });
  assert.deepEqual([all.travel_days, all.totals.days], [["2025-12-31"], 3]);
});

Deno.test("a traveller's streak waits for them until a day is really missed", () => {
  const currentAt = (time, zone) => {
    const now = Date.parse(time);
    return seenFrom(stats(BEFORE_FLIGHT, localDay(now, zone)), zone, now)
      .streaks.current;
  };
  assert.equal(currentAt("2026-01-01T07:00+11:00", SYDNEY), 2);
  assert.equal(currentAt("2026-01-02T07:00+11:00", SYDNEY), 0);
  assert.equal(currentAt("2026-01-01T07:00-08:00", LA), 0);
});

const NEW_YORK = "America/New_York";
const EVENINGS = [
  run("2026-12-05T20:00-08:00", LA),
  run("2026-12-06T20:00-05:00", NEW_YORK),
  // Written in Los Angeles, on a device that still had New York's zone.
  run("2026-12-07T21:45-08:00", NEW_YORK),
  run("2026-12-08T20:00-08:00", LA),
];

Deno.test("a run that a stale zone dated a day late counts for its real day", () => {
  const all = stats(EVENINGS);
  assert.deepEqual(all.streaks, { current: 4, longest: 4 });
  const three = stats(EVENINGS.slice(0, 3));
  const beforeFourth = Date.parse("2026-12-08T19:00-08:00");
  assert.equal(seenFrom(three, LA, beforeFourth).streaks.current, 3);
});

Deno.test("so does a run that a stale zone dated a day early", () => {
  const records = [
    run("2026-12-05T09:00+11:00", SYDNEY),
    run("2026-12-06T09:00+11:00", LONDON),
    run("2026-12-07T09:00+11:00", SYDNEY),
  ];
  assert.equal(stats(records).streaks.current, 3);
  assert.equal(stats(records.slice(0, 2)).totals.days, 1);
});

Deno.test("two zones in one day fill no gap that both clocks agree on", () => {
  const afternoon = run("2026-12-08T15:00-05:00", NEW_YORK);
  assert.equal(stats(EVENINGS.with(2, afternoon)).streaks.current, 1);
});

Deno.test("a run belongs to the day on which most of it was typed", () => {
  const dayOf = (samples, zone = "UTC", dayEndsAt = 0) =>
    dayOfRun(
      Date.parse("2026-03-01T23:55Z"),
      samples,
      (ms) => localDay(ms, zone, dayEndsAt),
    );
  const morning = 9 * HOUR_MS;
  assert.equal(
    dayOf([[0, 1], [9000, 15], [morning, 16], [morning + 60_000, 320]]),
    "2026-03-02",
  );
  assert.equal(dayOf([[0, 1], [200_000, 300], [morning, 320]]), "2026-03-01");
  const pastMidnight = [[0, 1], [299_000, 100], [301_000, 102], [600_000, 300]];
  assert.equal(dayOf(pastMidnight), "2026-03-02");
  assert.equal(dayOf(pastMidnight, "UTC", 4), "2026-03-01");
  assert.equal(dayOf(pastMidnight, LA), "2026-03-01");
  assert.equal(dayOf([]), "2026-03-01");
});

Deno.test("summer time forgives no missed day", () => {
  const records = ["2026-03-28T23:30Z", "2026-03-30T00:10+01:00"]
    .map((time) => run(time, LONDON));
  assert.equal(stats(records).streaks.current, 1);
});

Deno.test("two runs join if either place's clock puts them on consecutive days", () => {
  const zone = fc.constantFrom(
    LA,
    LONDON,
    SYDNEY,
    "Asia/Kolkata",
    "Pacific/Kiritimati",
    "Pacific/Pago_Pago",
  );
  fc.assert(
    fc.property(zone, zone, fc.nat(47), fc.nat(160), (from, to, start, gap) => {
      const first = Date.UTC(2026, 0, 10) + start * HOUR_MS / 2;
      const second = first + gap * HOUR_MS / 2;
      const records = [run(first, from), run(second, to)];
      const apart = daysBetween(records[0].day, records[1].day);
      fc.pre(apart > 1);
      const isDaily = [from, to].some((clock) =>
        daysBetween(localDay(first, clock), localDay(second, clock)) <= 1
      );
      assert.equal(stats(records).streaks.current, isDaily ? 2 : 1);
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("the last run before a flight and the first after it decide", () => {
  const early = run("2026-01-05T06:00Z", LONDON);
  const late = run("2026-01-05T22:00Z", LONDON);
  const landed = run("2026-01-07T20:00+11:00", SYDNEY);
  assert.equal(stats([early, landed]).streaks.current, 1);
  assert.equal(stats([late, early, landed]).streaks.current, 2);
});

Deno.test("a run written tomorrow counts, and an entry dated tomorrow does not", () => {
  const five = [1, 2, 3, 4, 5].map((day) => run(`2026-02-0${day}T12:00Z`));
  const imported = (day) =>
    run(`2026-02-0${day}T12:00Z`, "UTC", { mode: "import" });
  assert.equal(stats(five, "2026-02-04").streaks.current, 5);
  assert.equal(stats([...five, imported(6)], "2026-02-05").streaks.current, 5);
  assert.equal(stats([...five, imported(7)], "2026-02-06").streaks.current, 5);
});

Deno.test("shots per 100 words leave imports out", () => {
  const { months, totals } = stats([
    run("2026-01-01", "UTC", { mode: "import", word_count: 9000 }),
    run("2026-02-01", "UTC", { mode: "import", word_count: 9000 }),
    run("2026-02-02"),
  ]);
  assert.deepEqual(months.slice(-2).map((month) => month.shots_per_100_words), [
    null,
    1.5,
  ]);
  assert.equal(totals.shots_per_100_words, 1.5);
});

Deno.test("time is time spent writing: a pause counts for a minute at most", () => {
  const samples = [[0, 1], [20_000, 90], [400_000, 91], [410_000, 130]];
  const idle = run("2026-02-02", "UTC", {
    rhythm: { version: 1, samples, shots: [] },
  });
  const { totals, bests } = stats([idle]);
  assert.deepEqual([totals.seconds, bests.duration_seconds.value], [90, 90]);
  assert.equal(stats([run("2026-02-02")]).totals.seconds, 600);
});

Deno.test("a month ago today exists only if that month has the day", () => {
  assert.equal(monthsBefore("2026-01-31", 1), "2025-12-31");
  assert.equal(monthsBefore("2026-03-30", 1), undefined);
  assert.equal(monthsBefore("2028-02-29", 12), undefined);
  assert.equal(monthsBefore("2028-02-28", 12), "2027-02-28");
});

Deno.test("an opening is one line, cut between words and whole letters", () => {
  assert.equal(
    openingOf("\n\n It rained.\n\nAll day. "),
    "It rained. All day.",
  );
  assert.match(openingOf("rainy ".repeat(100)), /^(rainy ){32}rainy…$/);
  assert(openingOf("a" + "🔥".repeat(300)).isWellFormed());
});
