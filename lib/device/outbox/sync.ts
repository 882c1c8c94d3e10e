/**
 * The outbox. Records, observations, weapons, names and deletions are stored on the
 * device first, and go from here to their author's account and to no other.
 * Each has an id from the device, so what is sent twice still arrives once.
 *
 * @module
 */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { dropCopies, isLeaving, refreshAccount } from "../account/account.ts";
import {
  api,
  type ApiError,
  isGone,
  isRefusal,
  messageOf,
  recordPath,
} from "../api.ts";
import { withLock } from "../locks.ts";
import { sealOrphans } from "../records/autosave.ts";
import {
  type Author,
  deleteLocal,
  idsOf,
  listLocal,
  type LocalRecord,
  observationOf,
  openLocal,
  updateLocal,
} from "../records/local.ts";
import { loadState, loadUnsent } from "../state.ts";
import { sendChanges, syncDayEnd, syncWeapons } from "./send_changes.ts";
import { postRun, uploadMany } from "./upload.ts";
import { followEncryption } from "../encryption/follow.ts";
import { observationBody } from "../encryption/sending.ts";

const RETRY_SECONDS = { first: 5, longest: 300 };

let retryTimer: ReturnType<typeof setTimeout> | undefined;
let retrySeconds = RETRY_SECONDS.first;

/** Syncs now, and whenever that may bring news. Call it once a page. */
export function startSync(): void {
  addEventListener("online", () => sync());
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
      withLock("firewriter-sync", () => sendRecords(account)),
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
  retryTimer = setTimeout(sync, seconds * 1000);
  retrySeconds = Math.min(retrySeconds * 2, RETRY_SECONDS.longest);
}

async function sendRecords(author: Author): Promise<void> {
  // First: a deletion makes room, and its record may have been imported again.
  await sendChanges(author, "deletion");
  const all = await listLocal("account");
  await releaseStranded(all, author);
  const unsent = all.reverse().filter(({ owner, status }) =>
    owner?.id === author.id && status === "unsent"
  );
  const post = unsent.length === 1 ? postRun : undefined;
  let delay: string | undefined;
  for await (const results of uploadMany(readable(unsent), author, post)) {
    delay ??= results.find((one) => one.status >= 300 && !isRefusal(one))
      ?.error;
  }
  for (const local of await listLocal("account")) {
    if (local.owner?.id === author.id && local.hasUnsentObservation) {
      await sendObservation(local, author);
    }
  }
  await sendChanges(author, "piece");
  if (delay) throw new Error(delay);
}

/**
 * An address with a new id has signed up again, so its old account will never
 * return for its unsent records. They become a guest's, and are offered anew.
 */
function releaseStranded(all: LocalRecord[], author: Author): Promise<void> {
  const stranded = all.filter(({ owner, status }) =>
    owner?.email === author.email && owner.id !== author.id && status !== "sent"
  );
  return updateLocal(
    idsOf(stranded),
    () => ({ owner: null, status: "unsent", refusal: undefined }),
  );
}

/** A damaged copy is set aside, so that it holds up no other. */
async function* readable(all: LocalRecord[]): AsyncGenerator<AnnotatedRecord> {
  for (const local of all) {
    const record = await openLocal(local).catch(async (error) => {
      // Anything else means that the codec did not load, which will pass.
      if (error.name !== "CodecError") throw error;
      const refusal = `The copy on this device is damaged: ${messageOf(error)}`;
      await updateLocal(idsOf([local]), () => ({ status: "refused", refusal }));
    });
    if (record) yield record;
  }
}

async function sendObservation(
  local: LocalRecord,
  author: Author,
): Promise<void> {
  const { summary: { id }, observation, encrypted_observation } = local;
  const body = observation === undefined && encrypted_observation
    ? { text: "", encrypted: encrypted_observation }
    : await observationBody(observation ?? "", author);
  try {
    await api("POST", `${recordPath(id)}/observation`, {
      body,
      userId: author.id,
    });
  } catch (error) {
    if (isGone(error as ApiError)) return deleteLocal([id]);
    if (!isRefusal(error as ApiError)) throw error;
  }
  await updateLocal([id], (now) => ({
    hasUnsentObservation: observationOf(now) !== observationOf(local),
    sentAt: Date.now(),
  }));
}
