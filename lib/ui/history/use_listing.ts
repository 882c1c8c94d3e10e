import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { History } from "@/lib/device/history/history.ts";
import {
  type Entry,
  type Filter,
  mergeRecords,
} from "@/lib/device/history/merge.ts";
import { TYPING_MS, type View } from "./use_view.ts";

/** What a view lists, with the filter that it answers: it may lag the view's. */
export interface Listed extends Filter {
  entries: Entry[];
  isReading: boolean;
  hasMore: boolean;
  /** These are the last visit's records, shown while the server is slow. */
  awaitsServer: boolean;
  /** Why some records could not be read. */
  problem?: string;
}

export function useListing(history: History, view: View): Listed | undefined {
  const listed = useSignal<Listed>();
  const [query, { until, wanted }] = [view.query.trim(), view];
  // One reading serves a filter, however often the reader asks for more.
  const reading = useMemo(() => {
    const stop = new AbortController();
    const found: Pick<Listed, "entries" | "problem" | "awaitsServer"> = {
      entries: [],
      awaitsServer: history.isRemembered && !history.problems.server,
    };
    const report = (problem: string) => found.problem = problem;
    const records = mergeRecords(
      history,
      { query, until },
      stop.signal,
      report,
    );
    return { stop, found, records };
  }, [history, query, until]);
  useEffect(() => () => reading.stop.abort(), [reading]);

  useEffect(() => {
    const { found, records } = reading;
    const isRefresh = listed.value?.query === query &&
      listed.value.until === until;
    let isWanted = true;
    function show(isReading: boolean, hasMore: boolean): void {
      if (!isWanted) return;
      const entries = found.entries.slice(0, wanted);
      listed.value = { ...found, entries, query, until, isReading, hasMore };
    }
    async function read(): Promise<void> {
      while (isWanted && found.entries.length < wanted) {
        // A refresh keeps what is shown, and the focus, until it has caught up.
        if (query && !isRefresh) show(true, true);
        const { done, value } = await records.next();
        if (done) return show(false, found.problem !== undefined);
        found.entries.push(value);
      }
      show(false, wanted < history.stats.totals.records);
    }
    const timer = query ? setTimeout(read, TYPING_MS) : void read();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [reading, wanted]);
  return listed.value;
}
