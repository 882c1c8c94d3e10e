/** Signing in and out, and what the device forgets when an account leaves. */
import { api, TIMEOUT_MS } from "../api.ts";
import { listChanges, removeChanges } from "../outbox/changes.ts";
import { queueRackedWeapons } from "../outbox/send_changes.ts";
import { afterRun } from "../records/autosave.ts";
import {
  type Author,
  authorOf,
  deleteLocal,
  idsOf,
  isOnlyHere,
  listLocal,
} from "../records/local.ts";
import {
  type Account,
  accountAskedAt,
  accountRack,
  isAccountKnown,
  lapsed,
  storedAccount,
} from "../state.ts";
import { accountStore } from "../store.ts";
import { followEncryption } from "../encryption/follow.ts";
import { keyring, trust } from "../encryption/stores.ts";

interface MeReply {
  user: (Author & { is_owner: boolean }) | null;
  reflection_model?: boolean;
  last_observation?: string | null;
  day_ends_at?: number | null;
  encrypted_observation?: string;
  last_observed_id?: string;
  encryption?: Account["encryption"];
  storage?: Account["storage"];
}

/** The newest sent records stay on the device, to be read offline. */
const SENT_COPIES = 50;
/** Parts of a page that ask within this long of each other share one request. */
const SHARED_MS = 1000;
/**
 * A page cannot remove the login's cookie, so it sets this one beside it. The
 * server ends the login at the first request that carries both.
 */
const LEAVING_COOKIE = "firewriter_leaving";
const LEAVING_SECONDS = 30 * 86_400;
/** Its absence ends the login too, even after Safari has dropped the other. */
const STAYING_COOKIE = "firewriter_staying";

let asking: { answer: Promise<Account | null>; since: number } | undefined;

/** Asks the server who is signed in. With no answer, trusts the last one. */
export function refreshAccount(): Promise<Account | null> {
  if (!asking || Date.now() - asking.since > SHARED_MS) {
    const answer = askServer().finally(() => asking = undefined);
    asking = { answer, since: Date.now() };
  }
  return asking.answer;
}

async function askServer(): Promise<Account | null> {
  const askedAt = Date.now();
  const before = await storedAccount.load();
  await finishSignOut();
  const reply = await api<MeReply>("GET", "/api/me").catch(() => undefined);
  const known = await storedAccount.load();
  if (reply && !(reply.user && isLeaving())) {
    const { user } = reply;
    // A sign-out or sign-in overtook the answer, which must not undo it.
    if (known?.id !== before?.id && known?.id !== user?.id) return askServer();
    // In this order, so that no tab takes its writer for a guest in between.
    if (known && !user && !isLeaving()) await setLapsed(authorOf(known));
    const next = user && {
      ...authorOf(user),
      isOwner: user.is_owner,
      hasModel: reply.reflection_model === true,
      lastObservation: reply.last_observation ?? undefined,
      encryptedObservation: reply.encrypted_observation,
      lastObservedId: reply.last_observed_id,
      dayEndsAt: reply.day_ends_at,
      encryption: reply.encryption,
      storage: reply.storage,
    };
    accountAskedAt.value = askedAt;
    await replaceAccount(known, next);
    if (user) await setLapsed(null);
  }
  isAccountKnown.value = true;
  return storedAccount.value;
}

/** With null, new work is a guest's again. What is held stays held. */
export function setLapsed(author: Author | null): Promise<void> {
  return lapsed.update(() => author).catch(() => {});
}

export async function askForCode(email: string): Promise<void> {
  await api("POST", "/api/auth/request", { body: { email } });
}

export async function signIn(code: string): Promise<void> {
  await finishSignOut();
  await api("POST", "/api/auth/code", { body: { code } });
  if (!await askServer()) {
    throw new Error("Allow cookies for this site to stay signed in.");
  }
}

/**
 * Signs out of this browser at once, with or without a network. Ask the writer
 * before passing `discardUnsent`.
 */
export async function signOut(
  account: Author,
  { everywhere = false, discardUnsent = false } = {},
): Promise<void> {
  document.cookie = `${LEAVING_COOKIE}=${everywhere ? "everywhere" : "here"}` +
    `; Path=/; SameSite=Lax; Max-Age=${LEAVING_SECONDS}`;
  document.cookie = `${STAYING_COOKIE}=; Path=/; Max-Age=0`;
  await replaceAccount(account, null);
  await setLapsed(null);
  if (discardUnsent) await discard(account);
}

/** Whether the server has yet to hear of a sign-out. */
export function isLeaving(): boolean {
  return document.cookie.includes(`${LEAVING_COOKIE}=`);
}

let telling: Promise<unknown> | undefined;

/** Tells the server of a sign-out, if there is one to tell. Never fails. */
export async function finishSignOut(): Promise<void> {
  if (!isLeaving()) return;
  await (telling ??= tellServer().catch(() => {}));
  telling = undefined;
}

/**
 * The first tab to get through calls off the others: an answer that came late
 * would remove the cookies of whoever has signed in since.
 */
async function tellServer(): Promise<void> {
  const told = new AbortController();
  const tabs = new BroadcastChannel("firewriter-told");
  tabs.onmessage = () => told.abort();
  try {
    await api("POST", "/api/auth/logout", {
      signal: AbortSignal.any([told.signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
    tabs.postMessage(null);
  } finally {
    tabs.close();
  }
}

export async function deleteAccount(account: Author): Promise<void> {
  await api("DELETE", "/api/me", { userId: account.id });
  await replaceAccount(account, null);
  await discard(account);
  await trust(account.id, null);
  await setLapsed(null);
}

/** An account that leaves takes all of its own along, but for what is unsent. */
async function replaceAccount(
  before: Author | null,
  next: Account | null,
): Promise<void> {
  const ignore = () => {}; // Blocked storage costs only the offline copies.
  await storedAccount.update(() => next).catch(ignore);
  if (before && before.id === next?.id) return;
  await keyring.update(() => null).catch(ignore);
  // With no `before` too: a tab may have closed halfway through this.
  if (before) await queueRackedWeapons(before).catch(ignore);
  await accountRack.update(() => null).catch(ignore);
  for (const key of await accountStore.keys().catch(() => [])) {
    if (key !== "account") await accountStore.removeItem(key);
  }
  await dropCopies();
  await followEncryption();
}

async function discard({ id }: Author): Promise<void> {
  const all = await Promise.all([listLocal("open"), listLocal("account")])
    .then((shelves) => shelves.flat(), () => []);
  const theirs = all.filter(({ owner }) => owner?.id === id);
  await deleteLocal(idsOf(theirs));
  // A run that is open in another tab stores itself once more as it closes.
  for (const runId of idsOf(theirs.filter(({ status }) => status === "open"))) {
    afterRun(runId, async () => {
      if ((await storedAccount.load())?.id !== id) await deleteLocal([runId]);
    }).catch(() => {});
  }
  // A deletion holds nothing of the writer's, and without it a record returns.
  await removeChanges(
    (await listChanges()).filter(({ authorId, kind }) =>
      authorId === id && kind !== "deletion"
    ),
  );
}

/** Drops copies of sent records, except the signed-in account's newest. */
export async function dropCopies(): Promise<void> {
  const copies = (await listLocal("account").catch(() => []))
    .filter((local) => !isOnlyHere(local));
  const id = (await storedAccount.load())?.id;
  const staying = copies.filter(({ owner }) => owner?.id === id)
    .slice(0, SENT_COPIES);
  const going = copies.filter((local) => !staying.includes(local));
  // One of them may have got an observation since it was listed.
  await deleteLocal(idsOf(going), isOnlyHere).catch(() => {});
}
