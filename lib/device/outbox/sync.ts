/**
 * The outbox. Records, observations, weapons, names and deletions are stored on the
 * device first, and go from here to their author's account and to no other.
 * Each has an id from the device, so what is sent twice still arrives once.
 *
 * @module
 */
import { dropCopies, isLeaving, refreshAccount } from "../account/account.ts";
import type { ApiError } from "../api.ts";
import { withLock } from "../locks.ts";
import { sealOrphans } from "../records/autosave.ts";
import { loadState, loadUnsent } from "../state.ts";
import { syncDayEnd, syncWeapons } from "./send_changes.ts";
import { followEncryption } from "../encryption/follow.ts";

const RETRY_SECONDS = { first: 5, longest: 300 };

let retryTimer: ReturnType<typeof setTimeout> | undefined;
let retrySeconds = RETRY_SECONDS.first;

/** Syncs now, and whenever that may bring news. Call it once a page. */
export function startSync(): void {
  addEventListener("online", () => {
    // This try may come too early, or share a request that began offline.
    retrySeconds = RETRY_SECONDS.first;
    sync();
  });
  // The link in the mail opens another tab, and signs this one in as well.
  addEventListener("visibilitychange", () => document.hidden || sync());
  sync();
}

/** Seals and sends what is waiting. Never fails: what is left is tried again. */
export async function sync(): Promise<void> {
  const [account] = await Promise.all([
    refreshAccount(),
    // A locked browser's new record must not stay readable while a network hangs.
    Promise.all([loadState(), sealOrphans().catch(() => {})]).then(
      followEncryption,
    ),
  ]);
  await followEncryption();
  // Several lanes, so that a long backlog of records holds up no weapon.
  const lanes = account
    ? [
      // A guest's writing page need not carry this.
      import("./send_records.ts").then(({ sendRecords }) =>
        withLock("firewriter-sync", () => sendRecords(account))
      ),
      syncWeapons(account),
      syncDayEnd(account),
    ]
    : [];
  const failures: Partial<ApiError>[] = [];
  await Promise.all(lanes.map((lane) => lane.catch((e) => failures.push(e))));
  await dropCopies();
  await loadUnsent();
  clearTimeout(retryTimer);
  // A sign-out that the server has not heard of is tried again like the rest.
  if (failures.length === 0 && !isLeaving()) {
    return void (retrySeconds = RETRY_SECONDS.first);
  }
  const seconds = failures[0]?.retryAfterSeconds || retrySeconds;
  retryTimer = setTimeout(retry, seconds * 1000);
}

/** Only a wait that ran out doubles: one click can start several syncs. */
function retry(): Promise<void> {
  retrySeconds = Math.min(retrySeconds * 2, RETRY_SECONDS.longest);
  return sync();
}
