import { useEffect, useMemo } from "preact/hooks";
import { isOn } from "@/lib/device/meaning/model.ts";
import { readText, withMeanings } from "@/lib/device/meaning/vectors.ts";
import type { Texts } from "@/lib/device/replica/queries/records.ts";
import type { Meaning } from "@/lib/meaning/meaning.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { useAsync } from "../use_async.ts";

interface Meanings {
  meaning?: Meaning;
  /** Undefined until they are ready, with their meanings if the model works. */
  earlier?: Texts;
  problem?: string;
}

/** What the model makes of a record and of those before it, if it is on. */
export function useMeaning(
  record: AnnotatedRecord,
  earlier: Texts | undefined,
): Meanings {
  // The reading ends with this page, so it never goes on into the next run.
  const leaving = useMemo(() => new AbortController(), [record.id]);
  useEffect(() => () => leaving.abort(), [leaving]);
  const own = useAsync(async () => {
    if (!isOn()) return undefined;
    const [{ meaning }] = await withMeanings([record]);
    return { id: record.id, meaning: meaning ?? await readText(record.text) };
  }, [record.id, isOn()]);
  const meaning = own.value?.id === record.id ? own.value.meaning : undefined;
  const before = useAsync(
    () =>
      meaning && earlier &&
      withMeanings(earlier.records, leaving.signal).then((records) => ({
        ...earlier,
        records,
      })),
    [meaning, earlier],
  );
  const problem = own.problem ?? before.problem;
  return {
    meaning,
    problem,
    earlier: isOn() && !problem ? before.value : earlier,
  };
}
