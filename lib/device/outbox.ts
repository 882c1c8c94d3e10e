/**
 * Moves kept records to their owner's account. The device makes each id, so a
 * record that is sent twice still arrives once.
 *
 * @module
 */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { type Account, refreshAccount } from "./account/account.ts";
import { api, ApiError, messageOf } from "./api.ts";
import { guestIds } from "./records/guests.ts";
import { sealOrphans } from "./records/autosave.ts";
import {
  type Author,
  deleteLocal,
  idsOf,
  isOnlyHere,
  listLocal,
  type LocalRecord,
  openLocal,
  updateLocal,
} from "./records/local.ts";
import { withLock } from "./locks.ts";
import {
  isRefusal,
  uploadMany,
  uploadOne,
  type UploadResult,
} from "./records/upload.ts";

/** The newest sent records stay on the device, to be read offline. */
const SENT_COPIES = 50;
const RETRY_SECONDS = { first: 5, longest: 300 };

let retryTimer: ReturnType<typeof setTimeout> | undefined;
let retrySeconds = RETRY_SECONDS.first;

/** Syncs now and whenever the network returns. Call it once a page. */
export function startSync(): Promise<Account | null> {
  addEventListener("online", () => sync());
  return sync();
}

/** Seals and sends what is waiting. Never fails: what is left is tried again. */
export async function sync(): Promise<Account | null> {
  clearTimeout(retryTimer);
  // Before any wait on the network, so that a dead tab's run shows at once.
  await sealOrphans().catch(() => {});
  const account = await refreshAccount();
  if (!account) return null;
  try {
    await withSyncPaused(() => sendWaiting(account));
    retrySeconds = RETRY_SECONDS.first;
  } catch (error) {
    const asked = error instanceof ApiError ? error.retryAfterSeconds : 0;
    retryTimer = setTimeout(sync, (asked || retrySeconds) * 1000);
    retrySeconds = Math.min(retrySeconds * 2, RETRY_SECONDS.longest);
  }
  return account;
}

/** Runs `work` while no tab is sending. */
export function withSyncPaused(work: () => Promise<void>): Promise<void> {
  return withLock("firewriter-sync", work);
}

/** Gives a guest's records to an account. First ask, naming its address. */
export async function claimGuestRecords({ id, email }: Author): Promise<void> {
  await updateLocal(
    await guestIds(),
    () => ({ owner: { id, email } }),
  );
  await sync();
}

async function sendWaiting(account: Author): Promise<void> {
  const isOwned = ({ owner }: LocalRecord): boolean => owner?.id === account.id;
  const all = await listLocal("account");
  await releaseStranded(all, account);
  const unsent = all.filter(isOwned).filter(({ status }) =>
    status === "unsent"
  );
  let delayed: UploadResult | undefined;
  for await (const results of upload(unsent.reverse(), account.id)) {
    await noteResults(results, unsent);
    delayed ??= results.find((one) => one.status >= 300 && !isRefusal(one));
  }
  const sent = (await listLocal("account")).filter(isOwned).filter((
    { status },
  ) => status === "sent");
  for (const kept of sent.filter(isOnlyHere)) {
    await sendObservation(kept, account.id);
  }
  await deleteLocal(
    idsOf(sent.slice(SENT_COPIES).filter((kept) => !isOnlyHere(kept))),
  );
  if (delayed) throw new Error(delayed.error);
}

/**
 * An address with a new id has signed up again, so its old account will never
 * return for its unsent records. They become a guest's, and are offered anew.
 */
function releaseStranded(all: LocalRecord[], account: Author): Promise<void> {
  const stranded = all.filter(({ owner, status }) =>
    owner?.email === account.email && owner.id !== account.id &&
    status !== "sent"
  );
  return updateLocal(
    idsOf(stranded),
    () => ({ owner: null, status: "unsent", refusal: undefined }),
  );
}

async function* upload(
  unsent: LocalRecord[],
  userId: string,
): AsyncGenerator<UploadResult[]> {
  if (unsent.length !== 1) return yield* uploadMany(readable(unsent), userId);
  for await (const record of readable(unsent)) {
    yield [await uploadOne(record, userId)];
  }
}

/** A damaged copy is set aside, so that it holds up no other. */
async function* readable(all: LocalRecord[]): AsyncGenerator<AnnotatedRecord> {
  for (const kept of all) {
    const record = await openLocal(kept).catch(async (error) => {
      // Anything else means that the codec did not load, which will pass.
      if (error.name !== "CodecError") throw error;
      const refusal = `The copy on this device is damaged: ${messageOf(error)}`;
      await updateLocal(idsOf([kept]), () => ({ status: "refused", refusal }));
    });
    if (record) yield record;
  }
}

function noteResults(
  results: UploadResult[],
  uploaded: LocalRecord[],
): Promise<void> {
  const byId = new Map(results.map((result) => [result.id, result]));
  return updateLocal([...byId.keys()], ({ summary: { id }, observation }) => {
    const result = byId.get(id)!;
    if (isRefusal(result)) return { status: "refused", refusal: result.error };
    if (result.status >= 300) return {};
    // The server may lack an observation that was written in the meantime.
    const isSent = result.status === 201 &&
      observation ===
        uploaded.find((kept) => kept.summary.id === id)?.observation;
    return { status: "sent", hasUnsentObservation: !!observation && !isSent };
  });
}

async function sendObservation(
  kept: LocalRecord,
  userId: string,
): Promise<void> {
  const path = `/api/sessions/${kept.summary.id}/observation`;
  await api("POST", path, { body: { text: kept.observation }, userId })
    .catch((error: ApiError) => {
      // 404: the record was deleted from another device.
      if (error.status !== 404 && !isRefusal(error)) throw error;
    });
  await updateLocal(idsOf([kept]), ({ observation }) => ({
    hasUnsentObservation: observation !== kept.observation,
  }));
}
