/** Downloads everything that the writer has, wherever it is kept. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { createBreather } from "@/lib/transfer/breather.ts";
import { exportFileName, exportZip, only } from "@/lib/transfer/export.ts";
import { extendExport, type Opener } from "@/lib/transfer/extend_export.ts";
import { listZip } from "@/lib/transfer/zip_reader.ts";
import type { Account } from "@/lib/device/state.ts";
import { api, apiBlob, ApiError } from "@/lib/device/api.ts";
import { download } from "./download.ts";
import {
  type Author,
  eachLocal,
  isOnlyHere,
  isVisibleTo,
  type LocalRecord,
  openLocal,
} from "@/lib/device/records/local.ts";
import { namesOnDevice } from "@/lib/device/pieces/pieces.ts";
import { exportedNames } from "@/lib/transfer/piece_names.ts";
import { sync } from "@/lib/device/outbox/sync.ts";
import { refreshWeapons } from "@/lib/device/account/weapons.ts";
import { loadUnsent, unsent, weapons } from "@/lib/device/state.ts";
import { decryptRecord, decryptTitle } from "../encryption/reading.ts";
import { isLocked } from "../encryption/status.ts";
import { keyring } from "../encryption/stores.ts";

export interface ExportResult {
  /** `offline`: there is an account, but only this device could be read. */
  from: "account" | "device" | "offline";
  /** How many records the ZIP holds. */
  records: number;
  /** Whether they are age files, because this browser is locked. */
  isLocked: boolean;
  /** How many records came from this device. */
  fromDevice: number;
  /** Copies on this device that could not be opened. */
  damaged: number;
}

/** An unlocked browser exports readable files. What does not open stays an age file. */
const OPENER: Opener = {
  record: (record) => decryptRecord(record).catch(() => record),
  name: decryptTitle,
};

/** The browser is handed a file only once it is whole. */
export async function exportEverything(
  account: Account | null,
): Promise<ExportResult> {
  const isOnline = account !== null && await isReachable(account);
  if (isOnline) await Promise.all([sync(), refreshWeapons()]);
  const result: ExportResult = {
    from: isOnline ? "account" : account ? "offline" : "device",
    records: 0,
    isLocked: isLocked.value,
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

  const names = await namesOnDevice(account);
  if (!isOnline) {
    const ids = new Set(await Array.fromAsync(records(), ({ id }) => id));
    const zip = await gather(exportZip({
      exportedAt,
      account: account &&
        { email: account.email, encryption: account.encryption },
      weapons: weapons.value,
      pieces: exportedNames([...names.remembered, ...names.onlyHere]),
      ...only(ids, records),
    }));
    download(account ? name.replace(".", "-this-device.") : name, zip);
    return { ...result, records: ids.size };
  }
  const extra = await Array.fromAsync(records()).catch((error) => {
    // A browser that blocks storage has kept nothing, and can still export.
    if (!(error instanceof DOMException)) throw error;
    return [];
  });
  await loadUnsent();
  const newWeapons = unsent.value.weapons.map(({ weapon }) => weapon).reverse();
  let zip = await apiBlob("/api/export", account.id).catch(cutShort);
  // A proxy may end a broken download as if it were complete.
  result.records = await countRecords(zip).catch(cutShort);
  const opener = keyring.value.pairs.length > 0 ? OPENER : undefined;
  if (opener || extra.length + newWeapons.length + names.onlyHere.length > 0) {
    zip = await gather(
      await extendExport(zip, extra, newWeapons, names.onlyHere, opener),
    );
    result.records = await countRecords(zip);
  }
  download(name, zip);
  return result;
}

async function countRecords(zip: Blob): Promise<number> {
  return (await listZip(zip)).filter(({ path }) => path.startsWith("writing/"))
    .length;
}

function cutShort(cause: unknown): never {
  if (cause instanceof ApiError) throw cause;
  throw new Error(
    "The export was cut short, so nothing was saved. Try again.",
    { cause },
  );
}

async function isReachable(account: Account): Promise<boolean> {
  const reply = await api<{ user: Author | null }>("GET", "/api/me")
    .catch(() => undefined);
  if (!reply || reply.user?.id === account.id) return reply !== undefined;
  throw new Error("You are no longer signed in here. Reload the page.");
}

/** Opens the wanted records one at a time, and counts them into `result`. */
async function* deviceRecords(
  isWanted: (local: LocalRecord) => boolean,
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

function gather(zip: ReadableStream): Promise<Blob> {
  const headers = { "content-type": "application/zip" };
  return new Response(zip.pipeThrough(breathing()), { headers }).blob();
}

/** Nothing in making the ZIP waits, so it would hold the page until it is done. */
function breathing(): TransformStream {
  const giveWay = createBreather();
  return new TransformStream({
    transform(chunk, controller): Promise<void> {
      controller.enqueue(chunk);
      return giveWay();
    },
  });
}
