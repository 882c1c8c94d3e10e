/** Downloads everything that the writer has, wherever it is kept. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { exportFileName, exportZip } from "@/lib/transfer/export.ts";
import type { Account } from "@/lib/device/state.ts";
import { api, apiBlob } from "@/lib/device/api.ts";
import { download, downloadUrl } from "./download.ts";
import {
  type Author,
  eachLocal,
  isOnlyHere,
  isVisibleTo,
  type LocalRecord,
  openLocal,
} from "@/lib/device/records/local.ts";
import { sync } from "@/lib/device/outbox/sync.ts";
import { refreshWeapons } from "@/lib/device/account/weapons.ts";
import { weapons } from "@/lib/device/state.ts";

export interface ExportResult {
  /** `offline`: there is an account, but only this device could be read. */
  from: "account" | "device" | "offline";
  /** How many records came from this device. */
  fromDevice: number;
  /** Copies on this device that could not be opened. */
  damaged: number;
}

const BREATH_MS = 100;

export async function exportEverything(
  account: Account | null,
): Promise<ExportResult> {
  const isOnline = account !== null && await isReachable(account);
  if (isOnline) await Promise.all([sync(), refreshWeapons()]);
  const result: ExportResult = {
    from: isOnline ? "account" : account ? "offline" : "device",
    fromDevice: 0,
    damaged: 0,
  };
  const records = () =>
    deviceRecords(
      (kept) => isVisibleTo(kept, account) && (!isOnline || isOnlyHere(kept)),
      result,
    );
  const exportedAt = Date.now();
  const name = exportFileName(exportedAt);

  if (!isOnline) {
    const zip = exportZip({
      exportedAt,
      account: account && { email: account.email },
      weapons: weapons.value,
      records,
    });
    await save(account ? name.replace(".", "-this-device.") : name, zip);
    return result;
  }
  const extra = await Array.fromAsync(records()).catch((error) => {
    // A browser that blocks storage has kept nothing, and can still export.
    if (!(error instanceof DOMException)) throw error;
    return [];
  });
  if (extra.length > 0) {
    const { extendExport } = await import("@/lib/transfer/extend_export.ts");
    await save(
      name,
      await extendExport(await apiBlob("/api/export", account.id), extra),
    );
  } else {
    downloadUrl(name, "/api/export"); // Streams to the disk, not through memory.
  }
  return result;
}

async function isReachable(account: Account): Promise<boolean> {
  const reply = await api<{ user: Author | null }>("GET", "/api/me")
    .catch(() => undefined);
  if (!reply || reply.user?.id === account.id) return reply !== undefined;
  throw new Error("You are no longer signed in here. Reload the page.");
}

/** Opens the wanted records one at a time, and counts them into `result`. */
async function* deviceRecords(
  isWanted: (kept: LocalRecord) => boolean,
  result: ExportResult,
): AsyncGenerator<AnnotatedRecord> {
  result.fromDevice = result.damaged = 0;
  for await (const kept of eachLocal()) {
    if (!isWanted(kept)) continue;
    const record = await openLocal(kept).catch((error) => {
      if (error.name !== "CodecError") throw error;
    });
    result[record ? "fromDevice" : "damaged"]++;
    if (record) yield record;
  }
}

async function save(name: string, zip: ReadableStream): Promise<void> {
  const headers = { "content-type": "application/zip" };
  download(
    name,
    await new Response(zip.pipeThrough(breathing()), { headers }).blob(),
  );
}

/** Nothing in making the ZIP waits, so it would hold the page until it is done. */
function breathing(): TransformStream {
  let since = performance.now();
  return new TransformStream({
    async transform(chunk, controller): Promise<void> {
      controller.enqueue(chunk);
      if (performance.now() - since < BREATH_MS) return;
      await new Promise((resolve) => setTimeout(resolve));
      since = performance.now();
    },
  });
}
