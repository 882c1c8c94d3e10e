import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { type History, loadHistory } from "@/lib/device/history/history.ts";
import { isLoaded, revision } from "@/lib/device/state.ts";
import { useToday } from "../use_today.ts";

/** A server that comes back sends no event. */
const RETRY_MS = 60_000;
/** A backlog lands batch by batch, and needs no reload for each. */
const SETTLE_MS = 150;

/** The history, kept fresh. Its calendar covers `year`, or the last 12 months. */
export function useHistory(year: number | undefined): History | undefined {
  const history = useSignal<History>();
  const today = useToday();

  useEffect(() => {
    if (!isLoaded.value || (history.value && document.hidden)) return;
    let isWanted = true;
    let timer = history.value ? setTimeout(load, SETTLE_MS) : void load();
    async function load(): Promise<void> {
      const showFirst = (early: History) => history.value ??= early;
      const loaded = await loadHistory({ today, year }, showFirst);
      if (!isWanted) return void showFirst(loaded);
      history.value = loaded;
      if (loaded.problems.server) timer = setTimeout(load, RETRY_MS);
    }
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [today, year, revision.value, isLoaded.value]);
  return history.value;
}
