import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isMonth, longMonth, MONTH_NAMES } from "@/lib/record/months.ts";
import type { Stats } from "@/lib/record/stats.ts";
import { Downloads } from "./Downloads.tsx";

/** Downloads a month or a year of the diary, of those that the calendar shows. */
export function DiaryBook(
  { months }: Pick<Stats, "months">,
): JSX.Element | null {
  const choice = useSignal("");
  const written = months.filter(({ words }) => words > 0)
    .map(({ month }) => month).reverse();
  if (written.length === 0) return null;
  const spans = [...written, ...new Set(written.map((m) => m.slice(0, 4)))];
  const span = spans.includes(choice.value) ? choice.value : spans[0];
  const nameOf = (one: string) => isMonth(one) ? longMonth(one) : one;
  const chapters = isMonth(span)
    ? [span]
    : MONTH_NAMES.map((_, i) => `${span}-${`${i + 1}`.padStart(2, "0")}`);
  return (
    <section aria-labelledby="diary-book">
      <h2 id="diary-book" class="eyebrow">The diary as a book</h2>
      <div class="actions">
        <select
          aria-label="Part of the diary"
          value={span}
          onChange={(event) => choice.value = event.currentTarget.value}
        >
          {spans.map((one) => (
            <option key={one} value={one}>{nameOf(one)}</option>
          ))}
        </select>
        <Downloads
          title={`Diary, ${nameOf(span)}`}
          chapters={chapters}
          isDiary
        />
      </div>
    </section>
  );
}
