/** How sync stands in this tab. */
import { computed, signal } from "@preact/signals";

export interface SyncProblem {
  message: string;
  /** The trouble is that this device has no room. */
  isFull: boolean;
  retryAfterSeconds?: number;
}

/** Why the last round ended early. It is tried again. */
export const syncProblem = signal<SyncProblem>();

/** Set while a run is under way. Sync then sends, and leaves the rest for later. */
export const isWriting = signal(false);

const jobs = signal(0);

/** Pages show it as `data-sync` on their root. */
export const syncState = computed(() =>
  jobs.value > 0 ? "working" : syncProblem.value ? "waiting" : "settled"
);

/** The page does not count as settled until `work` has ended. */
export async function unsettledBy<T>(work: () => Promise<T>): Promise<T> {
  jobs.value = jobs.peek() + 1;
  try {
    return await work();
  } finally {
    jobs.value = jobs.peek() - 1;
  }
}
