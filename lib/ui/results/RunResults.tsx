import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Account } from "@/lib/device/state.ts";
import { downloadText } from "@/lib/device/transfer/download.ts";
import { type Author, deleteLocal } from "@/lib/device/records/local.ts";
import { uploadMany } from "@/lib/device/outbox/upload.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { useWindowEvent } from "../use_event.ts";
import { RecordView } from "./RecordView.tsx";

interface RunResultsProps {
  record: WritingRecord;
  account: Account | null;
  /** The only account that the record may go to. */
  author: Author | null;
  /** Why the device would not store the record. */
  keepFailure?: string;
  onAgain(): void;
}

/** The end of a completed run. */
export function RunResults(props: RunResultsProps): JSX.Element {
  const { record, account, keepFailure, onAgain } = props;
  return (
    <RecordView
      record={record}
      account={account}
      firstAction={
        <button type="button" class="primary" onClick={onAgain}>
          Go again
        </button>
      }
      notice={keepFailure && <Unkept {...props} />}
    />
  );
}

/** The device refused the record, so it exists only in this tab. */
function Unkept(
  { record, author, keepFailure }: RunResultsProps,
): JSX.Element {
  const [isSent, setSent] = useState(false);
  const [isDownloaded, setDownloaded] = useState(false);
  useWindowEvent("beforeunload", (event) => {
    if (!isSent && !isDownloaded) event.preventDefault();
  });
  useEffect(() => {
    if (!author) return;
    uploadMany([record], author).next().then(({ value: [result] }) => {
      if (result.status >= 300) return;
      setSent(true);
      // The device may hold the run as it stood before its storage gave out.
      return deleteLocal([record.id]);
    }).catch(() => {});
  }, []);

  if (isSent) {
    return (
      <p class="note">
        This device could not store the run, but it is safe in your account.
      </p>
    );
  }
  return (
    <p class="problem">
      This device could not store the run ({keepFailure}).{" "}
      <button
        type="button"
        class="quiet"
        onClick={() => {
          downloadText(record);
          setDownloaded(true);
        }}
      >
        Download it now
      </button>, or it goes with this tab.
    </p>
  );
}
