import type { JSX } from "preact";
import { download } from "@/lib/device/transfer/download.ts";
import { languageOf } from "@/lib/record/language.ts";
import {
  longMonth,
  monthAfter,
  monthBefore,
  monthName,
} from "@/lib/record/months.ts";
import {
  dateOf,
  noteOf,
  type Review,
  reviewMarkdown,
  sectionsOf,
  summaryOf,
} from "@/lib/reflection/mod.ts";
import { Arrivals } from "../Arrivals.tsx";
import { EarlierKeyHint } from "../encryption/EarlierKeyHint.tsx";
import { plural } from "../format.ts";
import { recordLink } from "../links.ts";

interface MonthReviewProps {
  review: Review;
  /** Some records could not be read. */
  isPartial: boolean;
  isGuest: boolean;
}

export function MonthReview(
  { review, isPartial, isGuest }: MonthReviewProps,
): JSX.Element {
  const { month } = review;
  const save = () =>
    download(
      `firewriter-${month}.md`,
      new Blob([reviewMarkdown(review)], {
        type: "text/markdown;charset=utf-8",
      }),
    );
  return (
    <article>
      <p class="eyebrow">A month in review</p>
      <h1>{longMonth(month)}</h1>
      <Arrivals />
      {isPartial && (
        <p class="note">
          Some records could not be read just now, so this may not be the whole
          month.<EarlierKeyHint />
        </p>
      )}
      <p class="lede">
        {review.records === 0 && (isGuest || isPartial)
          ? "This device holds nothing from this month."
          : summaryOf(review)}
        {review.records === 0 && isGuest && (
          <>
            {" "}If it is in your account, <a href="/account">sign in</a>.
          </>
        )}
      </p>
      {review.records > 0 && (
        <>
          <Days days={review.days} />
          {sectionsOf(review).map(({ heading, items }, i) => (
            <section key={i}>
              <h2 class="eyebrow">{heading}</h2>
              <ul>
                {items.map(({ label, remark, line }, i) => (
                  <li key={i}>
                    {label && (
                      <h3>
                        <bdi>{label}</bdi> <span class="muted">{remark}</span>
                      </h3>
                    )}
                    <a href={recordLink(line.id)}>
                      {dateOf(line.day, month)}
                    </a>
                    <p dir="auto" lang={languageOf(line.text)}>{line.text}</p>
                  </li>
                ))}
              </ul>
            </section>
          ))}
          <p class="muted small">{noteOf(review)}</p>
          <p class="actions">
            <button type="button" onClick={() => print()}>Print</button>
            <button type="button" onClick={save}>Download as Markdown</button>
          </p>
        </>
      )}
      <nav aria-label="Other months">
        <a href={`/review/${monthBefore(month)}`} rel="prev">
          ← {monthName(monthBefore(month))}
        </a>
        <a href="/history">History</a>
        <a href={`/review/${monthAfter(month)}`} rel="next">
          {monthName(monthAfter(month))} →
        </a>
      </nav>
    </article>
  );
}

/** A bar for each day's words. Screen readers have the month's summary instead. */
function Days({ days }: Pick<Review, "days">): JSX.Element {
  const most = Math.max(1, ...days.map(({ words }) => words));
  const across = (i: number) => `${(i + 0.5) * 100 / days.length}%`;
  return (
    <svg class="review-days" aria-hidden="true">
      {days.map(({ day, words }, i) => (
        <g key={day} class={words > 0 ? "written" : undefined}>
          <title>{dateOf(day)}: {plural(words, "word")}</title>
          <line
            x1={across(i)}
            x2={across(i)}
            y1={64}
            y2={64 - 60 * words / most}
          />
          {i % 7 === 0 && <text x={across(i)} y={86}>{i + 1}</text>}
        </g>
      ))}
    </svg>
  );
}
