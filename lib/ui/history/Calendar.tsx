import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { daysOf, longMonth, monthName } from "@/lib/record/months.ts";
import { addDays } from "@/lib/record/days.ts";
import type { Stats } from "@/lib/record/stats.ts";
import { plural } from "../format.ts";

interface Props {
  stats: Stats;
  /** The months to draw. */
  months: Stats["months"];
  year: number | undefined;
  onYear: (year: number | undefined) => void;
  chosen: string | undefined;
  onChoose: (day: string) => void;
}

const DOT_SIZES = 4;

/** Small months. A written day is a dot of ink, larger for more words. */
export function Calendar(
  { stats, months, year, onYear, chosen, onChoose }: Props,
): JSX.Element {
  const { words_by_day: words, today } = stats;
  const [focused, setFocused] = useState<string>();
  const [pointed, setPointed] = useState<string>();
  const written = Object.keys(words).sort();
  // The calendar is one tab stop, and the arrow keys move inside it.
  const tabStop = focused && focused in words ? focused : written.at(-1);
  const sizeOf = dotSizer(Object.values(words));
  const describe = (day: string) =>
    `${Number(day.slice(8))} ${longMonth(day)}: ${plural(words[day], "word")}`;

  function move(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
    const next = tabStop && neighbour(written, tabStop, event.key);
    if (!next) return;
    event.preventDefault();
    event.currentTarget.querySelector<HTMLElement>(`[value="${next}"]`)
      ?.focus();
  }

  function dayCell(day: string): JSX.Element {
    const when = day === today ? "today" : day > today ? "future" : undefined;
    if (!(day in words)) return <i key={day} class={when} />;
    return (
      <button
        key={day}
        type="button"
        class={when}
        value={day}
        data-size={sizeOf(words[day])}
        tabIndex={day === tabStop ? 0 : -1}
        aria-label={describe(day)}
        aria-current={day === today ? "date" : undefined}
        aria-pressed={day === chosen}
        onFocus={() => (setFocused(day), setPointed(day))}
        onBlur={() => setPointed(undefined)}
        onPointerEnter={() => setPointed(day)}
        onClick={() => onChoose(day)}
      />
    );
  }

  return (
    <section aria-labelledby="calendar">
      <header>
        <h2 id="calendar" class="eyebrow" tabIndex={-1}>Calendar</h2>
        <select
          aria-label="Months shown"
          value={year ?? ""}
          onChange={({ currentTarget: { value } }) =>
            onYear(value ? Number(value) : undefined)}
        >
          <option value="">Last 12 months</option>
          {Object.keys(stats.days_written).reverse().map((name) => (
            <option key={name} value={name}>{name}</option>
          ))}
        </select>
      </header>
      <div
        class="history-calendar"
        role="toolbar"
        aria-label="Days written. Choose one to see its records."
        onKeyDown={move}
        onPointerLeave={() => setPointed(undefined)}
      >
        {months.map(({ month }) => (
          <div key={month} class="history-month">
            <span aria-hidden="true">{monthName(month)}</span>
            {Array.from(
              { length: weekdayOf(`${month}-01`) },
              (_, i) => <b key={i} />,
            )}
            {daysOf(month).map(dayCell)}
          </div>
        ))}
      </div>
      <p class="small muted" aria-hidden="true">
        {pointed && pointed in words
          ? describe(pointed)
          : `${plural(written.length, "day")} written`}
      </p>
    </section>
  );
}

/** Monday is 0. */
function weekdayOf(day: string): number {
  return (new Date(day).getUTCDay() + 6) % 7;
}

/**
 * Sizes a day's dot from 1 to `DOT_SIZES`. The scale is the median day, so that
 * one very long day does not shrink all the others.
 */
function dotSizer(counts: number[]): (words: number) => number {
  const usual = counts.toSorted((a, b) => a - b)[counts.length >> 1] || 1;
  return (words) =>
    Math.max(1, Math.min(DOT_SIZES, Math.round(words / usual * 2.6)));
}

/** The written day that a key leads to. Up and down go about a week. */
function neighbour(
  written: string[],
  from: string,
  key: string,
): string | undefined {
  const earlier = (days: number) =>
    written.findLast((day) => day <= addDays(from, -days)) ?? written[0];
  const later = (days: number) =>
    written.find((day) => day >= addDays(from, days)) ?? written.at(-1);
  const moves: Record<string, () => string | undefined> = {
    ArrowLeft: () => earlier(1),
    ArrowRight: () => later(1),
    ArrowUp: () => earlier(7),
    ArrowDown: () => later(7),
    PageUp: () => earlier(30),
    PageDown: () => later(30),
    Home: () => written[0],
    End: () => written.at(-1),
  };
  return moves[key]?.();
}
