import type { JSX } from "preact";
import { excerptsOf } from "@/lib/care/mod.ts";
import type { History } from "@/lib/device/history/history.ts";
import { recordsOfDay } from "@/lib/device/history/texts.ts";
import { monthsBefore } from "@/lib/record/days.ts";
import { languageOf } from "@/lib/record/language.ts";
import { isWritten } from "@/lib/record/streaks.ts";
import { recordLink } from "../links.ts";
import { useAsync } from "../use_async.ts";

const AGO = [[1, "A month ago today"], [12, "A year ago today"]] as const;

/** What was written on this date before, where it may be quoted. */
export function Anniversaries(
  { history: { stats, account } }: { history: History },
): JSX.Element | null {
  const dates = AGO.flatMap(([months, label]) => {
    const day = monthsBefore(stats.today, months);
    return day && isWritten(stats, day) ? { day, label } : [];
  });
  const { value: found = [] } = useAsync(async () => {
    const all = await Promise.all(dates.map(async ({ day, label }) => {
      const quotable = (await recordsOfDay(day, account)).flatMap((record) => {
        const { title, opening } = excerptsOf(record);
        const words = title || opening;
        return words ? { label, id: record.id, words } : [];
      });
      return quotable.slice(-1);
    }));
    return all.flat();
  }, [dates.map(({ day }) => day).join(), stats.totals.records]);
  if (found.length === 0) return null;
  return (
    <ul class="history-anniversaries">
      {found.map(({ label, id, words }) => (
        <li key={label}>
          <a href={recordLink(id)}>
            <span class="eyebrow">{label}</span>
            <p dir="auto" lang={languageOf(words)}>
              {words}
            </p>
          </a>
        </li>
      ))}
    </ul>
  );
}
