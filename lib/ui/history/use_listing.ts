import { useEffect, useRef, useState } from "preact/hooks";
import { type History, PAGE_SIZE } from "@/lib/device/history/history.ts";
import {
  createListing,
  type Fill,
  type Filter,
  type Listed,
} from "@/lib/device/history/listing.ts";

/** Which records the reader asked for, and how many. */
export interface View extends Filter {
  wanted: number;
}

export type ChangeView = (change: Partial<View>) => void;

const FIRST_VIEW: View = { query: "", wanted: PAGE_SIZE };
/** A search waits this long for the next key. */
const TYPING_MS = 90;

/** The view lives in the tab's history entry, so Back from a record restores it. */
export function useView(): [View, ChangeView] {
  const [view, setView] = useState<View>(() => ({
    ...FIRST_VIEW,
    ...globalThis.history?.state?.view,
  }));
  useEffect(() => {
    const save = () => history.replaceState({ view }, "");
    // Safari refuses a page that replaces its entry on every key.
    const timer = setTimeout(save, TYPING_MS * 4);
    addEventListener("click", save);
    return () => {
      clearTimeout(timer);
      removeEventListener("click", save);
    };
  }, [view]);
  return [
    view,
    (change) => setView((view) => ({ ...view, wanted: PAGE_SIZE, ...change })),
  ];
}

/** What a view lists, with the filter that it answers: it may lag the view's. */
export function useListing(
  history: History,
  view: View,
): [listed: (Listed & Filter) | undefined, retry: () => void] {
  const [listed, setListed] = useState<Listed & Filter>();
  const fill = useRef<Fill>();
  const wanted = useRef(view.wanted);
  wanted.current = view.wanted;
  const filter = { query: view.query.trim(), until: view.until };
  const read = () => void fill.current?.(wanted.current);

  useEffect(() => {
    const reading = new AbortController();
    const isSame = listed?.query === filter.query &&
      listed.until === filter.until;
    const start = () => {
      fill.current = createListing(history, filter, reading.signal, (next) => {
        // A refresh keeps what is shown, and the focus, until it has caught up.
        if (isSame && next.isReading) return;
        setListed({ ...next, ...filter });
      });
      read();
    };
    const timer = filter.query ? setTimeout(start, TYPING_MS) : void start();
    return () => {
      clearTimeout(timer);
      reading.abort();
      fill.current = undefined;
    };
  }, [history, filter.query, filter.until]);
  useEffect(read, [view.wanted]);
  return [listed, read];
}
