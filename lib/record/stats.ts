/**
 * A writer's statistics, as `GET /api/stats` gives them. The server computes
 * them from its stored tallies, and the device adds the records it still holds.
 *
 * @module
 */
import { addDays, daysBetween } from "./days.ts";
import type { RecordSummary } from "./record.ts";
import { shareKept } from "./rhythm.ts";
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

interface Streaks {
  current: number;
  longest: number;
}

interface Results extends Sums {
  /** From 0 to 1, or null where nothing was typed here. */
  share_kept: number | null;
}

export interface Stats {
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
  /** For each year with a record, a "1" or a "0" for each of its days. */
  days_written: Record<string, string>;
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
    (_, i) => ({ month: monthName(lastMonth - 11 + i), ...resultsOf(NO_SUMS) }),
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
  };
}

/** Months count from January of the year 0. */
function monthName(month: number): string {
  const year = firstDayOf(Math.floor(month / 12)).slice(0, 4);
  return `${year}-${String(month % 12 + 1).padStart(2, "0")}`;
}

function lastDayOf(month: string): string {
  const intoNextMonth = addDays(`${month}-28`, 4);
  return addDays(intoNextMonth, -Number(intoNextMonth.slice(8)));
}

function resultsOf(sums: Sums): Results {
  const share = Math.round(shareKept(sums.kept, sums.erased) * 1e4) / 1e4;
  return { ...sums, share_kept: sums.kept + sums.erased > 0 ? share : null };
}

/** Adds tallies, of a year each, that `stats` does not count yet. */
export function withTallies(stats: Stats, all: Tally[]): Stats {
  const tallies = all.filter(({ months }) => months.some((m) => m.records > 0));
  const days_written = addDaysWritten(stats.days_written, tallies);
  const { days, ...streaks } = countDays(days_written, stats.today);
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
    days_written,
  };
}

/** Decades of flags are built much faster from codes than joined. */
const [ZERO, ONE] = ["0".charCodeAt(0), "1".charCodeAt(0)];

function addDaysWritten(
  before: Stats["days_written"],
  tallies: Tally[],
): Stats["days_written"] {
  const after = { ...before };
  for (const { year, dayRecords } of tallies) {
    const known = before[year] ?? "";
    after[year] = String.fromCharCode(
      ...dayRecords.map((records, i) =>
        records > 0 ? ONE : i < known.length ? known.charCodeAt(i) : ZERO
      ),
    );
  }
  return after;
}

/**
 * A streak lives on until a whole day is missed. Tomorrow counts too: a traveller
 * can be a day behind their last record. Reading whole runs keeps decades cheap.
 */
function countDays(
  daysWritten: Stats["days_written"],
  today: string,
): Streaks & { days: number } {
  const counts = { days: 0, current: 0, longest: 0 };
  // Days count from today. Integer keys are visited in rising order.
  let [first, end] = [NaN, NaN];
  for (const [year, flags] of Object.entries(daysWritten)) {
    const newYear = daysBetween(today, firstDayOf(Number(year)));
    for (const { 0: run, index } of flags.matchAll(/1+/g)) {
      if (newYear + index !== end) first = newYear + index;
      end = newYear + index + run.length;
      counts.days += run.length;
      counts.longest = Math.max(counts.longest, end - first);
      if (first <= 1 && end >= 0) counts.current = Math.min(end, 2) - first;
    }
  }
  return counts;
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
