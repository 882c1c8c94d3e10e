/**
 * What waits for the server and is no part of a record. A record, with its
 * observation, waits where it is stored: see `status` in local_record.ts.
 *
 * @module
 */
import type { IDBPObjectStore } from "idb";
import type { Naming } from "@/lib/record/pieces.ts";
import type { Weapon } from "@/lib/record/weapon.ts";
import { withDatabase } from "../store.ts";
import { announce } from "../tabs.ts";

/** A new kind needs a line here, and its request in send_changes.ts. */
export type Change =
  | { kind: "weapon"; weapon: Weapon; saveId: string }
  | { kind: "piece"; naming: Naming }
  | { kind: "day-end"; hour: number }
  | { kind: "weapon-removal"; weapon: Weapon }
  | { kind: "deletion"; recordId: string };

export type QueuedChange = Change & {
  version: 1;
  /** Its place in the queue. */
  key: number;
  /** The only account that it may go to. */
  authorId: string;
  /** Why the server refused it. It stays, and is not sent again. */
  refusal?: string;
};

const DATABASE = "firewriter-outbox";
const STORE = "changes";

export function weaponChange(weapon: Weapon): Change {
  const saveId = crypto.getRandomValues(new Uint32Array(3)).join("-");
  return { kind: "weapon", weapon, saveId };
}

/** Of every account, oldest first. A browser that blocks storage has none. */
export function listChanges(): Promise<QueuedChange[]> {
  return withDatabase(DATABASE, STORE, (outbox) => outbox.getAll(STORE)).catch(
    () => [],
  );
}

export function addChanges(authorId: string, changes: Change[]): Promise<void> {
  return write(async (store) => {
    const last = await store.openKeyCursor(null, "prev");
    // The time keeps a key from being used again once the queue is empty.
    let key = Math.max(Number(last?.key ?? 0), Date.now());
    for (const change of changes) {
      await store.put({ ...change, version: 1, key: ++key, authorId }, key);
    }
  });
}

/** One that has been sent meanwhile stays gone. */
export function replaceChange(change: QueuedChange): Promise<void> {
  return write(async (store) => {
    if (await store.getKey(change.key)) await store.put(change, change.key);
  });
}

export async function removeChanges(changes: QueuedChange[]): Promise<void> {
  if (changes.length === 0) return;
  await write((store) => Promise.all(changes.map((c) => store.delete(c.key))));
}

type Store = IDBPObjectStore<unknown, [string], string, "readwrite">;

async function write(work: (store: Store) => Promise<unknown>): Promise<void> {
  await withDatabase(DATABASE, STORE, async (outbox) => {
    const { store, done } = outbox.transaction(STORE as string, "readwrite");
    await Promise.all([work(store), done]);
  });
  announce();
}
