/** Downloads everything that the writer has, from the replica. */
import { createBreather } from "@/lib/transfer/breather.ts";
import { exportFileName, exportZip, only } from "@/lib/transfer/export.ts";
import { refresh } from "../identity/refresh.ts";
import { readersReplica } from "../replica/authors.ts";
import { listNames } from "../replica/queries/pieces.ts";
import { eachRecord, loadRecord } from "../replica/queries/records.ts";
import { loadCompleteness } from "../replica/queries/whereabouts.ts";
import { account } from "../replica/signals.ts";
import { syncProblem } from "../sync/status.ts";
import { download } from "./download.ts";

export interface ExportResult {
  /** How many records the ZIP holds. */
  records: number;
  /** How many of them did not open here, and are age files. */
  unopened: number;
  /** How many more the server cannot read. The ZIP names them. */
  damaged: number;
  /** Why the account may have records that this device lacks. */
  mayLack?: "offline" | "incomplete";
}

/** The browser is handed a file only once it is whole. */
export async function exportEverything(): Promise<ExportResult> {
  const replica = readersReplica.value;
  await refresh();
  if (readersReplica.value !== replica) {
    throw new Error("You are no longer signed in here. Nothing was exported.");
  }
  const writer = account.value;
  const { isComplete, damaged } = await loadCompleteness();
  const isOffline = writer && syncProblem.value;
  const mayLack = !isComplete
    ? "incomplete"
    : isOffline
    ? "offline"
    : undefined;
  const { weapons, choices, keyring } = replica.state.value;
  const ids = new Set(
    await replica.read(({ records }) => records.getAllKeys()),
  );
  const unopened = new Set<string>();
  const giveWay = createBreather();
  const exportedAt = Date.now();
  const zip = exportZip({
    exportedAt,
    account: writer
      ? {
        id: writer.id,
        email: writer.email,
        day_ends_at: choices.dayEndsAt,
        encryption: keyring.encryption,
      }
      : null,
    weapons,
    pieces: (await listNames(replica)).map(({ named_at: _, ...name }) => name),
    dailyGoal: choices.dailyGoal?.words,
    record: (id) => loadRecord(id, replica),
    damaged: damaged.map((id) => `the record ${id}`),
    ...only(ids, async function* () {
      for await (const record of eachRecord(replica)) {
        if (record.encrypted) unopened.add(record.id);
        yield record;
        await giveWay();
      }
    }),
  });
  const headers = { "content-type": "application/zip" };
  const file = await new Response(zip, { headers }).blob().catch((cause) => {
    const message =
      "The export was cut short, so nothing was saved. Try again.";
    throw new Error(message, { cause });
  });
  const name = exportFileName(exportedAt);
  download(mayLack ? name.replace(".", "-this-device.") : name, file);
  return {
    records: ids.size,
    unopened: unopened.size,
    damaged: damaged.length,
    mayLack,
  };
}
