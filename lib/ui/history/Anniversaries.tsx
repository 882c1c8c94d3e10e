import type { JSX } from "preact";
import { recordCallsForCare } from "@/lib/care/mod.ts";
import type { History } from "@/lib/device/history/history.ts";
import { recordsOfDay } from "@/lib/device/history/texts.ts";
import { monthsBefore } from "@/lib/record/days.ts";
import { languageOf } from "@/lib/record/language.ts";
import { openingOf } from "@/lib/record/record.ts";
import { isWritten } from "@/lib/record/streaks.ts";
import { recordLink } from "../links.ts";
import { useAsync } from "../use_async.ts";

const AGO = [[1, "A month ago today"], [12, "A year ago today"]] as const;

/** What was written on this date before. A record that calls for care is left be. */
export function Anniversaries(
  { history: { stats, account } }: { history: History },
): JSX.Element | null {
  const dates = AGO.flatMap(([months, label]) => {
    const day = monthsBefore(stats.today, months);
    return day && isWritten(stats, day) ? { day, label } : [];
  });
  const { value: found = [] } = useAsync(async () => {
    const all = await Promise.all(dates.map(async ({ day, label }) => {
      const record = (await recordsOfDay(day, account))
        .findLast((one) => !recordCallsForCare(one));
      return record ? { label, record } : [];
    }));
    return all.flat();
  }, [dates.map(({ day }) => day).join(), stats.totals.records]);
  if (found.length === 0) return null;
  return (
    <ul class="history-anniversaries">
      {found.map(({ label, record }) => (
        <li key={label}>
          <a href={recordLink(record.id)}>
            <span class="eyebrow">{label}</span>
            <p dir="auto" lang={languageOf(record.text)}>
              {record.title || openingOf(record.text)}
            </p>
          </a>
        </li>
      ))}
    </ul>
  );
}
