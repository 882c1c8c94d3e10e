import { useEffect, useState } from "preact/hooks";
import { type History, loadHistory } from "@/lib/device/history/history.ts";
import { onLocalChange } from "@/lib/device/records/local.ts";
import { loadPreferences, writerDay } from "@/lib/device/preferences.ts";
import { startSync } from "@/lib/device/outbox.ts";

const DAY_CHECK_MS = 30_000;
/** A server that comes back sends no event. */
const RETRY_MS = 60_000;
/** A backlog lands batch by batch, and needs no reload for each. */
const SETTLE_MS = 250;

/** The writer's own day. It moves on if the page stays open overnight. */
function useToday(): string | undefined {
  const [today, setToday] = useState<string>();
  useEffect(() => {
    const check = async () =>
      setToday(writerDay(await loadPreferences(), Date.now()));
    check();
    const timer = setInterval(check, DAY_CHECK_MS);
    return () => clearInterval(timer);
  }, []);
  return today;
}

/** Counts the events after which the history may be different. */
function useRevision(isServerDown: boolean): number {
  const [revision, setRevision] = useState(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const revise = () => {
      if (document.hidden) return;
      timer ??= setTimeout(() => {
        timer = undefined;
        setRevision((count) => count + 1);
      }, SETTLE_MS);
    };
    const listening = new AbortController();
    for (const type of ["online", "visibilitychange"]) {
      addEventListener(type, revise, { signal: listening.signal });
    }
    const stopWatching = onLocalChange(revise);
    return () => {
      listening.abort();
      stopWatching();
    };
  }, []);
  useEffect(() => {
    if (!isServerDown) return;
    const timer = setTimeout(() => setRevision(revision + 1), RETRY_MS);
    return () => clearTimeout(timer);
  }, [isServerDown, revision]);
  return revision;
}

/** The history, kept fresh. Its calendar covers `year`, or the last 12 months. */
export function useHistory(year: number | undefined): History | undefined {
  const [history, setHistory] = useState<History>();
  const today = useToday();
  const revision = useRevision(history?.problems.server !== undefined);
  useEffect(() => {
    if (!today) return;
    let isWanted = true;
    loadHistory(
      { today, year },
      (remembered) => setHistory((known) => known ?? remembered),
    ).then((loaded) => isWanted && setHistory(loaded));
    return () => void (isWanted = false);
  }, [today, year, revision]);
  // After the first paint, since a sync reads the device's records too.
  const isShown = history !== undefined;
  useEffect(() => void (isShown && startSync()), [isShown]);
  return history;
}
