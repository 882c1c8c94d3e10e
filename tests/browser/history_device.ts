/** Runs in the browser, and stores records with the app's own code. */
import { putLocal, toLocal } from "@/lib/device/records/local.ts";
import { loadPacker } from "@/lib/device/records/packing.ts";

globalThis.keepOnDevice ??= async (records, owner, status) => {
  await loadPacker();
  await putLocal(...records.map((record) => toLocal(record, owner, status)));
};
