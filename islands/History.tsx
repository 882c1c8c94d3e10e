import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Bests } from "@/lib/ui/history/Bests.tsx";
import { Calendar } from "@/lib/ui/history/Calendar.tsx";
import { Empty } from "@/lib/ui/history/Empty.tsx";
import { Notices } from "@/lib/ui/history/Notices.tsx";
import { Records } from "@/lib/ui/history/Records.tsx";
import { Totals } from "@/lib/ui/history/Totals.tsx";
import { Trends } from "@/lib/ui/history/Trends.tsx";
import { useHistory } from "@/lib/ui/history/use_history.ts";
import { useView } from "@/lib/ui/history/use_listing.ts";
import { Weapons } from "@/lib/ui/history/Weapons.tsx";

export default function History(): JSX.Element {
  const [year, setYear] = useState<number>();
  const [view, changeView] = useView();
  const history = useHistory(year);
  if (!history) {
    return <p class="history-loading muted">Reading your records…</p>;
  }

  const { stats } = history;
  if (stats.totals.records === 0) {
    return (
      <>
        <Notices history={history} />
        <Empty history={history} />
      </>
    );
  }
  return (
    <>
      <Totals stats={stats} />
      <Notices history={history} />
      <a class="history-skip" href="#calendar">Calendar, trends and bests</a>
      <div class="history-columns">
        <Records history={history} view={view} onChange={changeView} />
        <div class="history-margin">
          <Calendar
            stats={stats}
            year={year}
            onYear={history.isRemembered ? undefined : setYear}
            chosen={view.until}
            onChoose={(until) => {
              changeView({ until, query: "" });
              document.getElementById("records")?.focus();
            }}
          />
          <Trends months={stats.months} />
          <Bests bests={stats.bests} />
          <Weapons weapons={stats.weapons} />
        </div>
      </div>
    </>
  );
}
