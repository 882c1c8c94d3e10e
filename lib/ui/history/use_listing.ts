import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { History } from "@/lib/device/history/history.ts";
import {
  type Entry,
  type Filter,
  mergeRecords,
  PAGE_SIZE,
} from "@/lib/device/history/merge.ts";

/** Which records the reader asked for, and how many. */
export interface View extends Filter {
  wanted: number;
}

export type ChangeView = (change: Partial<View>) => void;

/** What a view lists, with the filter that it answers: it may lag the view's. */
export interface Listed extends Filter {
  entries: Entry[];
  isReading: boolean;
  hasMore: boolean;
  /** Why some records could not be read. */
  problem?: string;
}

const FIRST_VIEW: View = { query: "", wanted: PAGE_SIZE };
/** A search waits this long for the next key. */
const TYPING_MS = 90;

/**
 * The view lives in the tab's history entry, so that Back from a record restores
 * it, though only for the reader whose search it was.
 */
export function useView(readerId: string | null): [View, ChangeView] {
  const view = useSignal<View>(
    history.state?.readerId === readerId ? history.state.view : FIRST_VIEW,
  );
  useEffect(() => {
    const save = () => history.replaceState({ view: view.value, readerId }, "");
    // Safari refuses a page that replaces its entry on every key.
    const timer = setTimeout(save, view.value.query ? TYPING_MS * 4 : 0);
    addEventListener("click", save);
    return () => {
      clearTimeout(timer);
      removeEventListener("click", save);
    };
  }, [view.value]);
  return [
    view.value,
    (change) => view.value = { ...view.value, wanted: PAGE_SIZE, ...change },
  ];
}

export function useListing(history: History, view: View): Listed | undefined {
  const listed = useSignal<Listed>();
  const [query, { until, wanted }] = [view.query.trim(), view];
  // One reading serves a filter, however often the reader asks for more.
  const reading = useMemo(() => {
    const stop = new AbortController();
    const found: Pick<Listed, "entries" | "problem"> = { entries: [] };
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
