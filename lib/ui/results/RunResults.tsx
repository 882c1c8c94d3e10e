import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { uploadMany } from "@/lib/device/outbox/upload.ts";
import { writerDay } from "@/lib/device/preferences.ts";
import { deleteLocal } from "@/lib/device/records/local.ts";
import { account, preferences } from "@/lib/device/state.ts";
import { downloadText } from "@/lib/device/transfer/download.ts";
import type { RunController } from "@/lib/device/writing/run_controller.ts";
import type { Bests } from "@/lib/record/tally.ts";
import { useWindowEvent } from "../use_event.ts";
import { CarePage } from "./CarePage.tsx";
import { PersonalBest } from "./PersonalBest.tsx";
import { RecordView } from "./RecordView.tsx";
import { useLocalRecord } from "./use_local_record.ts";
import { useRecordAddress } from "./use_record_address.ts";
import { isLocked, keyChange } from "@/lib/device/encryption/status.ts";

interface RunResultsProps {
  run: RunController;
  /** The writer's bests as they stood before this run. */
  bestsBefore?: Bests;
  onAgain(): void;
}

/** The end of a completed run. */
export function RunResults(
  { run, bestsBefore = {}, onAgain }: RunResultsProps,
): JSX.Element {
  const local = useLocalRecord(run.record.value!.id);
  useRecordAddress(local?.summary.id);
  // A login that is ended from elsewhere takes the sent copies, and so this page.
  const hasLeft = local === null && run.author !== null && !account.value &&
    !run.storeFailure.value;
  // So does a Lock in another tab, though not one from before the run.
  const [wasLocked] = useState(isLocked.value);
  const isShut = isLocked.value && !wasLocked && !keyChange.value &&
    !run.storeFailure.value;
  useEffect(() => void ((hasLeft || isShut) && onAgain()), [hasLeft, isShut]);
  return (
    <RecordView
      record={run.record.value!}
      account={account.value ?? null}
      calledForCare={run.callsForCare.value}
      praise={<PersonalBest record={run.record.value!} before={bestsBefore} />}
      firstAction={
        <button type="button" class="primary" onClick={onAgain}>
          Go again
        </button>
      }
      notice={run.storeFailure.value && <NotStored run={run} />}
    />
  );
}

/** The end of a run that fell short of its target, and calls for care. */
export function UnfinishedCare(
  { text, onShowUsual }: { text: string; onShowUsual(): void },
): JSX.Element {
  const day = writerDay(preferences.value, Date.now());
  return (
    <CarePage writing={{ day, text }} onShowUsual={onShowUsual}>
      <p class="muted small">
        These words are stored nowhere, so take them if you want them.
      </p>
    </CarePage>
  );
}

/** The device refused the record, so it exists only in this tab. */
function NotStored({ run }: { run: RunController }): JSX.Element {
  const [record, { author, storeFailure }] = [run.record.value!, run];
  const isSent = useSignal(false);
  const isDownloaded = useSignal(false);
  useWindowEvent("beforeunload", (event) => {
    if (!isSent.value && !isDownloaded.value) event.preventDefault();
  });
  useEffect(() => {
    if (!author || preferences.value.deviceOnly) return;
    uploadMany([record], author).next().then(({ value: [result] }) => {
      if (result.status >= 300) return;
      isSent.value = true;
      // The device may hold the run as it stood before its storage gave out.
      return deleteLocal([record.id]);
    }).catch(() => {});
  }, []);

  if (isSent.value) {
    return (
      <p class="note">
        This device could not store the run, but it is safe in your account.
      </p>
    );
  }
  return (
    <p class="problem">
      This device could not store the run ({storeFailure.value}).{" "}
      <button
        type="button"
        class="quiet"
        onClick={() => {
          downloadText(record);
          isDownloaded.value = true;
        }}
      >
        Download it now
      </button>, or it goes with this tab.
    </p>
  );
}
