/** Who is signed in at this browser, remembered for when there is no network. */
import { api } from "@/lib/device/api.ts";
import {
  type Author,
  deleteLocal,
  idsOf,
  isOnlyHere,
  listLocal,
  type LocalRecord,
} from "@/lib/device/records/local.ts";
import { accountStore } from "@/lib/device/store.ts";

export interface Account extends Author {
  version: 1;
  isOwner: boolean;
  /** The site's owner has named a model that can write reflections. */
  hasModel: boolean;
  lastObservation?: string;
}

interface MeReply {
  user: (Author & { is_owner: boolean }) | null;
  reflection_model?: boolean;
  last_observation?: string | null;
}

const KEY = "account";

/** The account as last seen. It never waits on the network, and never fails. */
export async function cachedAccount(): Promise<Account | null> {
  return await accountStore.getItem(KEY).catch(() => null) as Account | null;
}

/** Asks the server who is signed in. With no answer, trusts the last one. */
export async function refreshAccount(): Promise<Account | null> {
  const before = await cachedAccount();
  const reply = await api<MeReply>("GET", "/api/me").catch(() => undefined);
  const cached = await cachedAccount();
  if (!reply) return cached;
  // A sign-out or sign-in overtook the answer, which must not undo it.
  if (cached?.id !== before?.id && cached?.id !== reply.user?.id) {
    return refreshAccount();
  }
  const account: Account | null = reply.user && {
    version: 1,
    id: reply.user.id,
    email: reply.user.email,
    isOwner: reply.user.is_owner,
    hasModel: reply.reflection_model === true,
    lastObservation: reply.last_observation ?? undefined,
  };
  try {
    // The login lapsed or changed. Its unsent records wait for its return.
    if (cached && cached.id !== account?.id) await forgetAccount(cached);
    if (account) await accountStore.setItem(KEY, account);
  } catch {
    // Blocked storage costs only the offline copy.
  }
  return account;
}

/** An account's records on this device, sealed or not. */
async function keptFor(account: Author): Promise<LocalRecord[]> {
  const shelves = await Promise.all([listLocal("open"), listLocal("account")])
    .catch(() => []);
  return shelves.flat().filter(({ owner }) => owner?.id === account.id);
}

/** How many of an account's records exist only on this device. */
export async function countUnsent(account: Author): Promise<number> {
  return (await keptFor(account)).filter(isOnlyHere).length;
}

/** Removes an account from this browser. Unsent records stay unless told. */
export async function forgetAccount(
  account: Author,
  { discardUnsent = false } = {},
): Promise<void> {
  const all = await keptFor(account);
  await deleteLocal(
    idsOf(all.filter((kept) => discardUnsent || !isOnlyHere(kept))),
  );
  await accountStore.clear();
}

/** Signs out. Ask the writer before passing `discardUnsent`. */
export async function signOut(
  account: Author,
  { everywhere = false, discardUnsent = false } = {},
): Promise<void> {
  await api("POST", everywhere ? "/api/auth/logout-all" : "/api/auth/logout");
  await forgetAccount(account, { discardUnsent });
}
