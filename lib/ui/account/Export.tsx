import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ExportResult } from "@/lib/device/transfer/export.ts";
import { whileExporting } from "@/lib/device/transfer/exporting.ts";
import { plural } from "../format.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";

export function Export(
  { onExport }: { onExport(): Promise<ExportResult> },
): JSX.Element {
  const [result, setResult] = useState<ExportResult>();
  const action = useAction();
  const start = () =>
    action.run(async () => {
      setResult(undefined);
      setResult(await whileExporting(onExport));
    });
  const isPartial = result?.from === "offline" || !!result?.damaged;
  return (
    <>
      <p>
        Your words are yours. One ZIP holds a Markdown file for each record, and
        a JSON file with everything, down to the last shot.
      </p>
      <button type="button" aria-disabled={action.isBusy} onClick={start}>
        Export everything
      </button>
      <div role="status">
        {action.isBusy && (
          <p class="note">Gathering your records. Keep this page open…</p>
        )}
        {result && (
          <p class={isPartial ? "problem" : "note"}>
            {describe(result)}
            {result.isLocked &&
              " This browser is locked, so they are encrypted files. Unlock it to export them readable."}
          </p>
        )}
      </div>
      <ActionProblem action={action} />
    </>
  );
}

function describe(
  { from, records, fromDevice, damaged }: ExportResult,
): string {
  const all = plural(records, "record");
  const state = damaged > 0 ? "Exported" : "Your export is complete:";
  const outcome = {
    device: `${state} ${all} from this device.`,
    offline: `The server cannot be reached, so this export has only what is ` +
      `on this device: ${all}. Export again when you are online.`,
    account: fromDevice > 0
      ? `${state} ${all}, with ${
        plural(fromDevice, "record")
      } that only this device has.`
      : `${state} ${all}.`,
  }[from];
  return damaged > 0
    ? `${outcome} Left out: ${plural(damaged, "damaged record")}.`
    : outcome;
}
