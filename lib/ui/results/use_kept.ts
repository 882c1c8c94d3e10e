import { useEffect, useState } from "preact/hooks";
import { getKept, type KeptRecord, onKeptChange } from "@/lib/device/kept.ts";

/** The device's copy of a record, as it changes: null if there is none. */
export function useKept(id: string): KeptRecord | null | undefined {
  const [kept, setKept] = useState<KeptRecord | null>();
  useEffect(() => {
    const read = (): Promise<void> =>
      getKept(id).then((found) => setKept(found ?? null), () => setKept(null));
    read();
    return onKeptChange(read);
  }, [id]);
  return kept;
}
