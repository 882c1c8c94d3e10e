import type { JSX } from "preact";
import type { Stats } from "@/lib/record/stats.ts";
import { isWritten } from "@/lib/record/streaks.ts";
import { Figures } from "../Figures.tsx";
import { formatNumber, formatShare, plural } from "../format.ts";

export function Totals({ stats }: { stats: Stats }): JSX.Element {
  const { totals, streaks, today } = stats;
  return (
    <>
      <p class="lede">
        {plural(totals.records, "record")} on {plural(totals.days, "day")}.{" "}
        {isWritten(stats, today) ? "Today is written." : (
          <a href="/">
            {streaks.current > 0
              ? `Write today to make it ${streaks.current + 1} in a row.`
              : "Today is a good day to begin again."}
          </a>
        )}
      </p>
      <Figures
        figures={[
          [
            `${streaks.current === 1 ? "day" : "days"} in a row`,
            formatNumber(streaks.current),
          ],
          ["longest streak", formatNumber(streaks.longest)],
          [totals.words === 1 ? "word" : "words", formatNumber(totals.words)],
          totals.share_kept !== null &&
          ["of typing kept", formatShare(totals.share_kept)],
        ]}
      />
    </>
  );
}
