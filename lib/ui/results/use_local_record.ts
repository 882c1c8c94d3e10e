import { getLocal, type LocalRecord } from "@/lib/device/records/local.ts";
import { revision } from "@/lib/device/state.ts";
import { useAsync } from "../use_async.ts";

/** The device's copy of a record, as it changes: null if there is none. */
export function useLocalRecord(id: string): LocalRecord | null | undefined {
  const read = async () => await getLocal(id) ?? null;
  return useAsync(read, [id, revision.value]).value;
}
