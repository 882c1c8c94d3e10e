import { readersReplica } from "@/lib/device/replica/authors.ts";
import { isLoaded, isLocked, revision } from "@/lib/device/replica/signals.ts";
import { messageOf } from "@/lib/device/platform/api.ts";
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Loaded } from "./use_async.ts";

/**
 * Reads the replica, and again after each commit in any tab. One reading runs at
 * a time, so a long first sync shows its progress without piling up work. The
 * last answer stays meanwhile, but never once its reader has left or locked.
 */
export function useQuery<T>(
  read: () => Promise<T> | undefined,
  inputs: unknown[] = [],
): Loaded<T> {
  const reader = `${readersReplica.value.name} ${isLocked.value}`;
  const answer = useSignal<{ reader?: string; loaded: Loaded<T> }>({
    loaded: {},
  });
  const query = useMemo(
    () => ({ isWanted: true, isReading: false, isStale: false }),
    [reader, ...inputs],
  );
  useLayoutEffect(() => () => void (query.isWanted = false), [query]);

  async function catchUp(): Promise<void> {
    query.isStale = true;
    if (query.isReading) return;
    query.isReading = true;
    while (query.isWanted && query.isStale) {
      query.isStale = false;
      const outcome = await read()?.then(
        (value) => ({ value }),
        (error) => ({ problem: messageOf(error) }),
      );
      if (!outcome || !query.isWanted) continue;
      answer.value = { reader, loaded: { ...outcome, isSettled: true } };
    }
    query.isReading = false;
  }
  useLayoutEffect(
    () => void (isLoaded.value && catchUp()),
    [query, isLoaded.value, revision.value],
  );
  return answer.value.reader === reader ? answer.value.loaded : {};
}
