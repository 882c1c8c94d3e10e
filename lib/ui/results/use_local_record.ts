import { useEffect, useState } from "preact/hooks";
import {
  getLocal,
  type LocalRecord,
  onLocalChange,
} from "@/lib/device/records/local.ts";

/** The device's copy of a record, as it changes: null if there is none. */
export function useLocalRecord(id: string): LocalRecord | null | undefined {
  const [kept, setKept] = useState<LocalRecord | null>();
  useEffect(() => {
    const read = (): Promise<void> =>
      getLocal(id).then((found) => setKept(found ?? null), () => setKept(null));
    read();
    return onLocalChange(read);
  }, [id]);
  return kept;
}
