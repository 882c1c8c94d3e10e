/** Whether an export is under way, so that the account is not deleted meanwhile. */
import { hasLocks, isLockFree, withLock } from "@/lib/device/platform/locks.ts";

const LOCK = "firewriter-export";

/** Without locks, only this tab's exports are known. */
let runningHere = 0;

export async function whileExporting<T>(work: () => Promise<T>): Promise<T> {
  const askBeforeLeaving = (event: Event): void => event.preventDefault();
  addEventListener("beforeunload", askBeforeLeaving);
  runningHere++;
  try {
    return await withLock(LOCK, work);
  } finally {
    runningHere--;
    removeEventListener("beforeunload", askBeforeLeaving);
  }
}

export async function isExporting(): Promise<boolean> {
  return runningHere > 0 || (hasLocks() && !await isLockFree(LOCK));
}
