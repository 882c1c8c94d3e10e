/**
 * A writer's statistics, as `GET /api/stats` gives them. The server computes
 * them from its stored tallies, and the device adds the records it still holds.
 *
 * @module
 */
import { addDays } from "./days.ts";
import type { RecordSummary } from "./record.ts";
import { shareKept } from "./rhythm.ts";
import { addDaysOf, countDays, type Days, type Streaks } from "./streaks.ts";
import {
  addSums,
  type Bests,
  dayOfYear,
  firstDayOf,
  higherBests,
  NO_SUMS,
  type Sums,
  talliesOf,
  type Tally,
  yearOf,
} from "./tally.ts";
import { startOf } from "./travel.ts";

interface Results extends Sums {
  /** From 0 to 1, or null where nothing was typed here. */
  share_kept: number | null;
  /** Over the words that were typed here, or null where there are none. */
  shots_per_100_words: number | null;
}

export interface Stats extends Days {
  today: string;
  /** The first and last day that `words_by_day` and `months` cover. */
  from: string;
  to: string;
  totals: Results & { days: number };
  streaks: Streaks;
  /** Days without a record are left out. */
  words_by_day: Record<string, number>;
  /** Twelve months, oldest first, each named `YYYY-MM`. */
  months: (Results & { month: string })[];
  /** Most used first. A null name stands for all other weapons. */
  weapons: (Results & { name: string | null })[];
  bests: Bests;
}

export interface StatsOptions {
  /** The writer's own day. */
  today: string;
  /** The calendar year to cover. Default: the 12 months that end with today's. */
  year?: number;
}

export function statsOf(tallies: Tally[], options: StatsOptions): Stats {
  return withTallies(emptyStats(options), tallies);
}

/** Adds records that `stats` does not count yet, and moves on to `today`. */
export function withRecords(
  stats: Stats,
  records: RecordSummary[],
  today = stats.today,
): Stats {
  const moved = today === stats.today ? stats : movedOn(stats, today);
  return withTallies(moved, talliesOf(records));
}

/**
 * The last step, if the writer's place is known: it keeps the streak of someone
 * who has just flown over a date and has yet to write.
 */
export function seenFrom(stats: Stats, time_zone: string, now: number): Stats {
  const day = stats.today;
  const here = { day, start: startOf({ day, time_zone, started_at: now }) };
  const { current, longest } = countDays(stats, day, here);
  return { ...stats, streaks: { current, longest } };
}

/** The same figures, over the 12 months that end with another day's. */
function movedOn(stats: Stats, today: string): Stats {
  const { from, to, months } = emptyStats({ today });
  return {
    ...stats,
    today,
    from,
    to,
    months: months.map((empty) =>
      stats.months.find(({ month }) => month === empty.month) ?? empty
    ),
    words_by_day: Object.fromEntries(
      Object.entries(stats.words_by_day)
        .filter(([day]) => day >= from && day <= to),
    ),
  };
}

function emptyStats({ today, year }: StatsOptions): Stats {
  const lastMonth = year === undefined
    ? yearOf(today) * 12 + Number(today.slice(5, 7)) - 1
    : year * 12 + 11;
  const months = Array.from(
    { length: 12 },
    (_, i) => ({ month: monthAt(lastMonth - 11 + i), ...resultsOf(NO_SUMS) }),
  );
  return {
    today,
    from: `${months[0].month}-01`,
    to: lastDayOf(months[11].month),
    totals: { ...resultsOf(NO_SUMS), days: 0 },
    streaks: { current: 0, longest: 0 },
    words_by_day: {},
    months,
    weapons: [],
    bests: {},
    days_written: {},
    travel_days: [],
    last_run: null,
  };
}

/** Months count from January of the year 0. */
function monthAt(month: number): string {
  const year = firstDayOf(Math.floor(month / 12)).slice(0, 4);
  return `${year}-${String(month % 12 + 1).padStart(2, "0")}`;
}

function lastDayOf(month: string): string {
  const intoNextMonth = addDays(`${month}-28`, 4);
  return addDays(intoNextMonth, -Number(intoNextMonth.slice(8)));
}

function resultsOf(sums: Sums): Results {
  const share = Math.round(shareKept(sums.kept, sums.erased) * 1e4) / 1e4;
  const typedWords = sums.words - (sums.imported_words ?? 0);
  const shots = Math.round(sums.shots / typedWords * 1e4) / 100;
  return {
    ...sums,
    share_kept: sums.kept + sums.erased > 0 ? share : null,
    shots_per_100_words: typedWords > 0 ? shots : null,
  };
}

/** Adds tallies, of a year each, that `stats` does not count yet. */
export function withTallies(stats: Stats, all: Tally[]): Stats {
  const tallies = all.filter(({ months }) => months.some((m) => m.records > 0));
  const written = addDaysOf(stats, tallies);
  const { days, ...streaks } = countDays(written, stats.today);
  const totals = tallies.flatMap(({ months }) => months)
    .reduce<Sums>((sum, month) => addSums(sum, month), stats.totals);
  return {
    ...stats,
    totals: { ...resultsOf(totals), days },
    streaks,
    words_by_day: addWordsByDay(stats, tallies),
    months: stats.months.map(({ month, ...sums }) => {
      const added = tallies.find(({ year }) => year === yearOf(month))
        ?.months[Number(month.slice(5)) - 1];
      return { month, ...resultsOf(addSums(sums, added ?? NO_SUMS)) };
    }),
    weapons: addWeapons(stats.weapons, tallies),
    bests: tallies.map(({ bests }) => bests).reduce(higherBests, stats.bests),
    ...written,
  };
}

function addWordsByDay(
  { months, words_by_day }: Stats,
  tallies: Tally[],
): Stats["words_by_day"] {
  const words = { ...words_by_day };
  for (const { year, dayRecords, dayWords } of tallies) {
    for (const { month } of months.filter((m) => yearOf(m.month) === year)) {
      const first = dayOfYear(`${month}-01`);
      const last = dayOfYear(lastDayOf(month));
      for (let i = first; i <= last; i++) {
        if (dayRecords[i] === 0) continue;
        const day = `${month}-${String(i - first + 1).padStart(2, "0")}`;
        words[day] = (words[day] ?? 0) + dayWords[i];
      }
    }
  }
  return words;
}

function addWeapons(
  before: Stats["weapons"],
  tallies: Tally[],
): Stats["weapons"] {
  const rows = new Map<string | null, Sums>();
  for (const { name, ...sums } of before) rows.set(name, sums);
  for (const [name, sums] of tallies.flatMap(({ weapons }) => weapons)) {
    rows.set(name, addSums(rows.get(name) ?? NO_SUMS, sums));
  }
  return [...rows].map(([name, sums]) => ({ name, ...resultsOf(sums) }))
    .sort((a, b) =>
      b.records - a.records || (a.name ?? "").localeCompare(b.name ?? "", "en")
    );
}
