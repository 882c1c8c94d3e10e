/** Opens IndexedDB databases, and copes with the ways in which that can hang. */
import { type IDBPDatabase, openDB, type OpenDBCallbacks } from "idb";
import { sleep } from "@/lib/record/time.ts";

const CHANNEL = "firewriter-opening";
const NUDGE_MS = 250;
const MOST_NUDGES = 60;

/**
 * Opens a database at version 1.
 *
 * Chromium can freeze a page behind Back while it creates a database, and then
 * no other page can open that one. It drops a frozen page that is sent a
 * message, so a page that is kept waiting sends one to all that are opening.
 */
export async function openDatabase<Schema = unknown>(
  name: string,
  callbacks: OpenDBCallbacks<Schema> = {},
): Promise<IDBPDatabase<Schema>> {
  const opening = openDB(name, 1, callbacks);
  const others = new BroadcastChannel(CHANNEL);
  try {
    for (let nudges = 0; nudges < MOST_NUDGES; nudges++) {
      const opened = await Promise.race([opening, sleep(NUDGE_MS)]);
      if (opened) return opened;
      others.postMessage(null);
    }
  } finally {
    others.close();
  }
  opening.then((late) => late.close(), () => {});
  throw new Error(
    "This browser’s storage does not answer. Close Firewriter’s other tabs.",
  );
}

/** Runs `work` on a database that has one store, and closes it again. */
export async function withDatabase<T>(
  name: string,
  store: string,
  work: (database: IDBPDatabase) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(name, {
    upgrade: (created) => void created.createObjectStore(store),
  });
  return await work(database).finally(() => database.close());
}

export function isOutOfRoom(error: unknown): boolean {
  return Object(error).name === "QuotaExceededError";
}
