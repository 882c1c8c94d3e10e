import type { JSX } from "preact";
import { recordsAround } from "@/lib/device/history/texts.ts";
import { type Account, account } from "@/lib/device/state.ts";
import { longMonth } from "@/lib/record/months.ts";
import { reviewMonth } from "@/lib/reflection/mod.ts";
import { MonthReview } from "@/lib/ui/review/MonthReview.tsx";
import { useAsync } from "@/lib/ui/use_async.ts";
import { useSync } from "@/lib/ui/use_sync.ts";
import { WhenUnlocked } from "@/lib/ui/encryption/WhenUnlocked.tsx";

const READING = (
  <>
    <h1 class="visually-hidden">A month in review</h1>
    <p class="muted">Reading the month…</p>
  </>
);

/** A month's review. The key takes it off the page when its reader leaves. */
export default function Review(): JSX.Element {
  useSync();
  const reader = account.value;
  if (reader === undefined) return READING;
  return (
    <WhenUnlocked waiting={READING}>
      <OneMonth key={reader?.id} account={reader} />
    </WhenUnlocked>
  );
}

function OneMonth({ account }: { account: Account | null }): JSX.Element {
  const month = location.pathname.split("/")[2];
  const { value, problem } = useAsync(async () => {
    // It is also the name that a printed copy is saved under.
    document.title = `${longMonth(month)} · Firewriter`;
    const { records, isPartial } = await recordsAround(month, account);
    return { review: reviewMonth(month, records), isPartial };
  }, []);
  if (problem) {
    return <p class="problem">The month could not be read. {problem}</p>;
  }
  return value ? <MonthReview {...value} isGuest={!account} /> : READING;
}
