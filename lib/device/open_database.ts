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
  const opening = openDB(name, 1, callbacks);
  const others = new BroadcastChannel(CHANNEL);
  try {
    while (!await Promise.race([opening, patience()])) others.postMessage(null);
    return await opening;
  } finally {
    others.close();
  }
}

function patience(): Promise<void> {
  return new Promise((runOut) => setTimeout(runOut, PATIENCE_MS));
}
