import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Account, refreshAccount } from "@/lib/device/account/account.ts";
import { messageOf } from "@/lib/device/api.ts";
import { deleteRecord, loadRecord } from "@/lib/device/records/records.ts";
import { startSync } from "@/lib/device/outbox.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { RecordView } from "@/lib/ui/results/RecordView.tsx";
import { useAction } from "@/lib/ui/use_action.ts";
import { useWindowEvent } from "@/lib/ui/use_event.ts";

interface Found {
  account: Account | null;
  record?: AnnotatedRecord;
  problem?: string;
}

async function findRecord(): Promise<Found> {
  const account = await refreshAccount();
  try {
    const id = location.pathname.split("/")[2];
    return { account, record: await loadRecord(id, account) };
  } catch (error) {
    return { account, problem: messageOf(error) };
  }
}

/** One record from history. */
export default function RecordPage(): JSX.Element {
  const [found, setFound] = useState<Found>();
  const deleting = useAction();
  useEffect(() => {
    findRecord().then(setFound).then(startSync);
  }, []);
  // Back must not show a record whose writer has since signed out.
  useWindowEvent("pageshow", ({ persisted }) => {
    if (!persisted) return;
    setFound(undefined);
    findRecord().then(setFound);
  });

  if (!found) return <h1 class="visually-hidden">Opening the record</h1>;
  const { account, record, problem } = found;
  if (!record) {
    return (
      <div class="page notice-page">
        <h1>{problem ? "The record did not open" : "No such record"}</h1>
        <p class="lede">
          {problem ?? (account
            ? "It is not in your account, and not on this device."
            : "It is not on this device. If it is in your account, sign in.")}
        </p>
        <a class="button" href={account ? "/history" : "/account"}>
          {account ? "Back to history" : "Sign in"}
        </a>
      </div>
    );
  }

  function remove(id: string): void {
    if (!confirm("Delete this record for good?")) return;
    deleting.run(() =>
      deleteRecord(id, account).then(() => location.replace("/history"))
    );
  }

  return (
    <RecordView
      record={record}
      account={account}
      lastAction={
        <button
          type="button"
          class="danger"
          aria-disabled={deleting.isBusy}
          onClick={() => remove(record.id)}
        >
          Delete
        </button>
      }
      notice={deleting.problem && (
        <p class="problem">It was not deleted. {deleting.problem}</p>
      )}
    />
  );
}
