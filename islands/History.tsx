import type { JSX } from "preact";
import type { History as Loaded } from "@/lib/device/history/history.ts";
import { account, isLoaded } from "@/lib/device/state.ts";
import { monthOf } from "@/lib/record/months.ts";
import { firstDayWritten } from "@/lib/record/streaks.ts";
import { Anniversaries } from "@/lib/ui/history/Anniversaries.tsx";
import { Bests } from "@/lib/ui/history/Bests.tsx";
import { Calendar } from "@/lib/ui/history/Calendar.tsx";
import { Empty } from "@/lib/ui/history/Empty.tsx";
import { Notices } from "@/lib/ui/history/Notices.tsx";
import { Records } from "@/lib/ui/history/Records.tsx";
import { Reviews } from "@/lib/ui/history/Reviews.tsx";
import { Totals } from "@/lib/ui/history/Totals.tsx";
import { Trends } from "@/lib/ui/history/Trends.tsx";
import { useHistory } from "@/lib/ui/history/use_history.ts";
import {
  type ChangeView,
  useView,
  type View,
} from "@/lib/ui/history/use_view.ts";
import { Weapons } from "@/lib/ui/history/Weapons.tsx";
import { useSync } from "@/lib/ui/use_sync.ts";
import { isLocked } from "@/lib/device/encryption/status.ts";
import { KeyChange } from "@/lib/ui/encryption/KeyChange.tsx";
import { WhenUnlocked } from "@/lib/ui/encryption/WhenUnlocked.tsx";

const READING = <p class="history-loading muted">Reading your records…</p>;

/** The key takes a reader's records off the page the moment that they leave. */
export default function History(): JSX.Element {
  useSync();
  return isLoaded.value ? <Loading key={account.value?.id} /> : READING;
}

function Loading(): JSX.Element {
  const [view, changeView] = useView(account.value?.id ?? null);
  const history = useHistory(view.year);
  return history ? <Sheets {...{ history, view, changeView }} /> : READING;
}

function Sheets(
  { history, view, changeView }: {
    history: Loaded;
    view: View;
    changeView: ChangeView;
  },
): JSX.Element {
  const { stats } = history;
  if (stats.totals.records === 0) {
    return (
      <>
        <Notices history={history} />
        <Empty history={history} />
      </>
    );
  }
  const firstMonth = monthOf(firstDayWritten(stats) ?? "");
  const since = stats.months.filter(({ month }) => month >= firstMonth);
  const months = since.length > 0 ? since : stats.months;
  return (
    <>
      <Totals stats={stats} />
      <Notices history={history} />
      {!isLocked.value && (
        <>
          <KeyChange />
          <Anniversaries history={history} />
        </>
      )}
      <a class="history-skip" href="#calendar">Calendar, trends and bests</a>
      <div class="history-columns">
        <WhenUnlocked heading="h2">
          <Records history={history} view={view} onChange={changeView} />
        </WhenUnlocked>
        <div class="history-margin">
          <Calendar
            stats={stats}
            months={months}
            year={view.year}
            onYear={history.isRemembered
              ? undefined
              : (year) => changeView({ year, wanted: view.wanted })}
            chosen={view.until}
            onChoose={(until) => {
              changeView({ until, query: "" });
              document.getElementById("records")?.focus();
            }}
          />
          <Reviews months={stats.months} />
          <Trends months={months} />
          <Bests bests={stats.bests} />
          <Weapons weapons={stats.weapons} />
        </div>
      </div>
    </>
  );
}
