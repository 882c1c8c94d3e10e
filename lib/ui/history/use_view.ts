/** What a reader has chosen on the history page, kept for when they come Back. */
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { searchesHere } from "@/lib/device/encryption/status.ts";
import { type Filter, PAGE_SIZE } from "@/lib/device/history/merge.ts";

export interface View extends Filter {
  /** How many records to list. */
  wanted: number;
  /** The calendar's year, if not the last 12 months. */
  year?: number;
}

export type ChangeView = (change: Partial<View>) => void;

const FIRST_VIEW: View = { query: "", wanted: PAGE_SIZE };
/** A search waits this long for the next key. */
export const TYPING_MS = 90;

/** It lives in the tab's history entry, and only for the reader whose it was. */
export function useView(readerId: string | null): [View, ChangeView] {
  const view = useSignal<View>(
    history.state?.readerId === readerId ? history.state.view : FIRST_VIEW,
  );
  useEffect(() => {
    // The browser writes the entry to disk, where Lock cannot reach it.
    const saved = searchesHere.value
      ? { ...view.value, query: "" }
      : view.value;
    const save = (top: number | undefined) =>
      history.replaceState({ view: saved, readerId, top }, "");
    const saveWithPlace = () => save(scrollY);
    // Safari refuses a page that replaces its entry on every key.
    const timer = setTimeout(
      () => save(history.state?.top),
      view.value.query ? TYPING_MS * 4 : 0,
    );
    addEventListener("click", saveWithPlace);
    return () => {
      clearTimeout(timer);
      removeEventListener("click", saveWithPlace);
    };
  }, [view.value]);
  return [
    view.value,
    (change) => view.value = { ...view.value, wanted: PAGE_SIZE, ...change },
  ];
}
