/** What a writer does with their key. Import it when it is asked for. */
import {
  createKey,
  keysIn,
  recoveryText,
  unwrapKey,
  wrapKey,
} from "@/lib/encryption/keys.ts";
import {
  type EncryptionState,
  type KeyPair,
  keysOf,
  type WrappedKey,
} from "@/lib/encryption/shapes.ts";
import { refreshAccount } from "../account/account.ts";
import { api } from "../api.ts";
import { sync } from "../outbox/sync.ts";
import { listLocal } from "../records/local.ts";
import { type Account, storedAccount } from "../state.ts";
import { announce } from "../tabs.ts";
import { download } from "../transfer/download.ts";
import { noteEncryption } from "./conversion.ts";
import { settleCopies } from "./copies.ts";
import { forgetLists, hasKey, keyring, trust } from "./stores.ts";

/** A key that nothing is encrypted to yet. */
export interface NewKey {
  pair: KeyPair;
  wrapped: WrappedKey;
}

/** A recovery file has a few hundred. */
const MAX_RECOVERY_BYTES = 100_000;

const UNLOCK_PROBLEMS = {
  "wrong passphrase":
    "That passphrase is wrong. Try again, or use your recovery file.",
  damaged:
    "The server’s copy of your key is damaged. Use your recovery file, and then choose a passphrase again.",
  mismatch:
    "The passphrase is right, but the public key on the server is not the one that belongs to it. Someone may have changed it. Write nothing here for now, and tell the site’s owner.",
};

export async function makeKey(passphrase: string): Promise<NewKey> {
  const pair = await createKey();
  return { pair, wrapped: await wrapKey(pair, passphrase) };
}

export function downloadRecovery(pair: KeyPair): void {
  download(
    `firewriter-recovery-${pair.recipient.slice(-6)}.txt`,
    new Blob([recoveryText(pair)], { type: "text/plain" }),
  );
}

/** Turns encryption on or, in place of the key that it `replaces`, starts afresh. */
export async function adoptKey(
  account: Account,
  { pair, wrapped }: NewKey,
  replaces?: string,
): Promise<void> {
  // First, so that a browser whose answer is lost still finds itself unlocked.
  await hold(account, [pair]);
  await change(account, "PUT", { ...wrapped, replaces });
}

export async function changePassphrase(
  account: Account,
  passphrase: string,
): Promise<void> {
  await change(account, "PUT", await wrapKey(presentKey(account), passphrase));
}

export function turnOff(account: Account): Promise<void> {
  return change(account, "DELETE");
}

/** With the key from before, so that every record still opens with one passphrase. */
export function turnBackOn(account: Account, key: WrappedKey): Promise<void> {
  return change(account, "PUT", key);
}

/** The writer says that they turned it off themselves, in another browser. */
export async function acceptTurningOff(account: Account): Promise<void> {
  await trust(account.id, null);
  sync();
}

export function presentKey({ encryption }: Account): KeyPair {
  const pair = keyring.value.pairs
    .find(({ recipient }) => recipient === encryption?.recipient);
  if (!pair) throw new Error("This browser is locked. Unlock it first.");
  return pair;
}

/** Tries the keys that are not here yet, newest first, until one opens. */
export async function unlock(
  account: Account,
  passphrase: string,
): Promise<void> {
  // The passphrase may just have been changed in another browser.
  const { encryption } = await refreshAccount() ?? account;
  let problem: keyof typeof UNLOCK_PROBLEMS = "wrong passphrase";
  for (const key of keysOf(encryption)) {
    if (hasKey(key.recipient)) continue;
    const pair = await unwrapKey(key.wrapped_identity, passphrase);
    if (pair === "wrong passphrase") continue;
    if (pair === "damaged") problem = pair;
    else if (pair.recipient !== key.recipient) problem = "mismatch";
    else return unlockWith(account, [pair]);
  }
  throw new Error(UNLOCK_PROBLEMS[problem]);
}

export async function unlockWithFile(
  account: Account,
  file: File,
): Promise<void> {
  const pairs = await keysIn(await file.slice(0, MAX_RECOVERY_BYTES).text());
  if (pairs.length === 0) {
    throw new Error(
      `${file.name} holds no whole key. A recovery file has a line that begins with AGE-SECRET-KEY-1.`,
    );
  }
  // A server that was restored from a backup may not know a key that a copy has.
  const copies = await listLocal("account").catch(() => []);
  const known = [
    ...keysOf(account.encryption),
    ...copies.map(({ summary }) => summary),
  ].map(({ recipient }) => recipient);
  const own = pairs.filter(({ recipient }) => known.includes(recipient));
  if (own.length === 0) {
    throw new Error(
      `${file.name} is the recovery file of another key, which this account has never had.`,
    );
  }
  await unlockWith(account, own);
}

/** Takes the key, and all that is readable, out of this browser. */
export async function lock(): Promise<void> {
  await keyring.update(() => null);
  await forgetLists();
  await storedAccount.update((now) =>
    now && { ...now, lastObservation: undefined }
  );
  await settleCopies();
}

async function unlockWith(account: Account, pairs: KeyPair[]): Promise<void> {
  await hold(account, pairs);
  announce();
  sync();
}

async function hold(account: Account, fresh: KeyPair[]): Promise<void> {
  // Another tab may have signed out while the passphrase was being worked on.
  if ((await storedAccount.load())?.id !== account.id) {
    throw new Error("You are no longer signed in here.");
  }
  await keyring.update(({ pairs }) => ({
    pairs: [...fresh.filter(({ recipient }) => !hasKey(recipient)), ...pairs],
  })).catch(() => {}); // Unstored, it holds for this page.
}

async function change(
  account: Account,
  method: "PUT" | "DELETE",
  body?: WrappedKey & { replaces?: string },
): Promise<void> {
  const userId = account.id;
  const encryption = await api<EncryptionState>(method, "/api/encryption", {
    body,
    userId,
  });
  // An older answer that is still on its way must not land after this one.
  await refreshAccount();
  await Promise.all([
    trust(userId, body?.recipient ?? null),
    noteEncryption(userId, encryption),
  ]);
  await forgetLists();
  sync();
}
