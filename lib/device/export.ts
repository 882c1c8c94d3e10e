/** Downloads everything that the writer has, wherever it is kept. */
import type { AnnotatedRecord } from "@/lib/range/record.ts";
import { exportFileName, exportZip } from "@/lib/transfer/export.ts";
import type { Account } from "./account.ts";
import { api, ApiError } from "./api.ts";
import { download, downloadUrl } from "./download.ts";
import {
  isOnlyHere,
  isVisibleTo,
  type KeptRecord,
  listKept,
  openKept,
  type Owner,
} from "./kept.ts";
import { syncRecords } from "./sync.ts";
import { listWeapons, refreshWeapons } from "./weapon.ts";

export interface ExportResult {
  /** `offline`: there is an account, but only this device could be read. */
  from: "account" | "device" | "offline";
  /** How many records came from this device. */
  fromDevice: number;
  /** Copies on this device that could not be opened. */
  damaged: number;
}

export async function exportEverything(
  account: Account | null,
): Promise<ExportResult> {
  const isOnline = account !== null && await isReachable(account);
  if (isOnline) await Promise.all([syncRecords(), refreshWeapons()]);
  // With storage blocked, an account can still be exported.
  const all = await (isOnline ? listKept().catch(() => []) : listKept());
  const kept = all.filter((one) =>
    isVisibleTo(one, account) && (!isOnline || isOnlyHere(one))
  );
  const records = await openAll(kept);
  const exportedAt = Date.now();
  const name = exportFileName(exportedAt);

  if (!isOnline) {
    const zip = exportZip({
      exportedAt,
      account: account && { email: account.email },
      weapons: await listWeapons(),
      records: () => records,
    });
    await save(account ? name.replace(".", "-this-device.") : name, zip);
  } else if (records.length === 0) {
    downloadUrl(name, "/api/export"); // Streams to the disk, not through memory.
  } else {
    const { extendExport } = await import("@/lib/transfer/extend_export.ts");
    await save(name, await extendExport(await fetchExport(), records));
  }
  return {
    from: isOnline ? "account" : account ? "offline" : "device",
    fromDevice: records.length,
    damaged: kept.length - records.length,
  };
}

async function isReachable(account: Account): Promise<boolean> {
  const reply = await api<{ user: Owner | null }>("GET", "/api/me")
    .catch(() => undefined);
  if (!reply || reply.user?.id === account.id) return reply !== undefined;
  throw new Error("You are no longer signed in here. Reload the page.");
}

async function openAll(kept: KeptRecord[]): Promise<AnnotatedRecord[]> {
  const records: AnnotatedRecord[] = [];
  for (const one of kept) {
    const record = await openKept(one).catch((error) => {
      if (error.name !== "CodecError") throw error;
    });
    if (record) records.push(record);
  }
  return records;
}

async function fetchExport(): Promise<Blob> {
  const response = await fetch("/api/export");
  if (response.ok) return response.blob();
  const { error, code } = await response.json();
  throw new ApiError(error, response.status, code);
}

async function save(name: string, zip: ReadableStream): Promise<void> {
  const headers = { "content-type": "application/zip" };
  download(name, await new Response(zip, { headers }).blob());
}
