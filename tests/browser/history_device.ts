/** Runs in the browser, and stores records with the app's own code. */
import { putKept, toKept } from "@/lib/device/kept.ts";
import { loadPacker } from "@/lib/device/packing.ts";

globalThis.keepOnDevice ??= async (records, owner, status) => {
  await loadPacker();
  await putKept(...records.map((record) => toKept(record, owner, status)));
};
