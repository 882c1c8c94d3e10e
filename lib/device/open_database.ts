import { type IDBPDatabase, openDB, type OpenDBCallbacks } from "idb";

const CHANNEL = "firewriter-opening";
const PATIENCE_MS = 250;

/**
 * Opens an IndexedDB database at version 1.
 *
 * Chromium can freeze a page behind Back while it creates a database, and then
 * no other page can open that one. It drops a frozen page that is sent a
 * message, so a page that is kept waiting sends one to all that are opening.
 */
export async function openDatabase<Schema = unknown>(
  name: string,
  callbacks: OpenDBCallbacks<Schema>,
): Promise<IDBPDatabase<Schema>> {
  const opening = new BroadcastChannel(CHANNEL);
  const nudging = setInterval(() => opening.postMessage(null), PATIENCE_MS);
  try {
    return await openDB(name, 1, callbacks);
  } finally {
    clearInterval(nudging);
    opening.close();
  }
}
