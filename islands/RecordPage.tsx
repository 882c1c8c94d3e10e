import type { JSX } from "preact";
import { deleteRecord, loadRecord } from "@/lib/device/records/records.ts";
import { type Account, account } from "@/lib/device/state.ts";
import { ask } from "@/lib/ui/ask.tsx";
import { RecordView } from "@/lib/ui/results/RecordView.tsx";
import { useAction } from "@/lib/ui/use_action.ts";
import { useAsync } from "@/lib/ui/use_async.ts";
import { useSync } from "@/lib/ui/use_sync.ts";

const OPENING = <h1 class="visually-hidden">Opening the record</h1>;

/** One record from history. The key takes it off the page when its reader leaves. */
export default function RecordPage(): JSX.Element {
  useSync();
  const reader = account.value;
  if (reader === undefined) return OPENING;
  return <OneRecord key={reader?.id} account={reader} />;
}

function OneRecord({ account }: { account: Account | null }): JSX.Element {
  const id = location.pathname.split("/")[2];
  const found = useAsync(() => loadRecord(id, account), []);
  const deleting = useAction();
  const { value: record, problem } = found;

  async function remove(): Promise<void> {
    const isSure = await ask({
      title: "Delete this record?",
      text: "Nobody can bring it back.",
      cancel: "Keep it",
      choices: [[true, "Delete for good", "danger"]],
    });
    if (!isSure) return;
    await deleteRecord(id, account);
    location.replace("/history");
  }

  if (!found.isSettled) return OPENING;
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
  return (
    <RecordView
      record={record}
      account={account}
      lastAction={
        <button
          type="button"
          class="danger"
          aria-disabled={deleting.isBusy}
          onClick={() => deleting.run(remove)}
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
