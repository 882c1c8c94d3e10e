import type { JSX } from "preact";
import { longMonth } from "@/lib/record/months.ts";
import type { Stats } from "@/lib/record/stats.ts";

/** A link to the review of each month in the calendar that has any writing. */
export function Reviews({ months }: Pick<Stats, "months">): JSX.Element | null {
  const written = months.filter(({ words }) => words > 0).reverse();
  if (written.length === 0) return null;
  return (
    <section aria-labelledby="reviews">
      <h2 id="reviews" class="eyebrow">A month in review</h2>
      <ul class="review-links">
        {written.map(({ month }) => (
          <li key={month}>
            <a href={`/review/${month}`}>{longMonth(month)}</a>
          </li>
        ))}
      </ul>
    </section>
  );
}
