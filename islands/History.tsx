import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { History as Loaded } from "@/lib/device/history/history.ts";
import { account } from "@/lib/device/state.ts";
import { Bests } from "@/lib/ui/history/Bests.tsx";
import { Calendar } from "@/lib/ui/history/Calendar.tsx";
import { Empty } from "@/lib/ui/history/Empty.tsx";
import { Notices } from "@/lib/ui/history/Notices.tsx";
import { Records } from "@/lib/ui/history/Records.tsx";
import { Reviews } from "@/lib/ui/history/Reviews.tsx";
import { Totals } from "@/lib/ui/history/Totals.tsx";
import { Trends } from "@/lib/ui/history/Trends.tsx";
import { useHistory } from "@/lib/ui/history/use_history.ts";
import { useView } from "@/lib/ui/history/use_listing.ts";
import { Weapons } from "@/lib/ui/history/Weapons.tsx";
import { useSync } from "@/lib/ui/use_sync.ts";

/** The key takes a reader's records off the page the moment that they leave. */
export default function History(): JSX.Element {
  useSync();
  return <Loading key={account.value?.id} />;
}

function Loading(): JSX.Element {
  const year = useSignal<number>();
  const history = useHistory(year.value);
  return history
    ? <Sheets history={history} year={year} />
    : <p class="history-loading muted">Reading your records…</p>;
}

function Sheets(
  { history, year }: { history: Loaded; year: Signal<number | undefined> },
): JSX.Element {
  const [view, changeView] = useView(history.account?.id ?? null);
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
            year={year.value}
            onYear={history.isRemembered
              ? undefined
              : (chosen) => year.value = chosen}
            chosen={view.until}
            onChoose={(until) => {
              changeView({ until, query: "" });
              document.getElementById("records")?.focus();
            }}
          />
          <Reviews months={stats.months} />
          <Trends months={stats.months} />
          <Bests bests={stats.bests} />
          <Weapons weapons={stats.weapons} />
        </div>
      </div>
    </>
  );
}
