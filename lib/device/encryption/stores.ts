/** The keys that this browser holds. */
import type { KeyPair } from "@/lib/encryption/shapes.ts";
import { accountStore, deviceStore, Stored } from "../store.ts";

/** The secret keys, from unlocking until Lock or sign-out. */
export const keyring = new Stored(accountStore, "keys", (stored) => ({
  pairs: (Object(stored).pairs ?? []) as KeyPair[],
}));

/**
 * The public key that each account encrypts to here, by the account's id. It
 * outlasts a login: what is unsent must still be encrypted, and a server that
 * names another key, or none, must not be believed without the writer.
 */
export const trusted = new Stored(deviceStore, "recipients", (stored) => ({
  byAuthor: (Object(stored).byAuthor ?? {}) as Record<
    string,
    string | undefined
  >,
  /** Those of the keys that the server has since said were replaced. */
  replaced: (Object(stored).replaced ?? []) as string[],
}));

export function hasKey(recipient: string | undefined): boolean {
  return keyring.value.pairs.some((pair) => pair.recipient === recipient);
}

/** Null is for an account whose encryption is off. Unstored, it holds for this page. */
export function trust(
  authorId: string,
  recipient: string | null,
): Promise<void> {
  return trusted.update(
    ({ byAuthor: { [authorId]: old, ...others }, replaced }) => {
      const byAuthor = { ...others, ...recipient && { [authorId]: recipient } };
      return Object.keys(byAuthor).length > 0
        ? { byAuthor, replaced: replaced.filter((key) => key !== old) }
        : null;
    },
  ).catch(() => {});
}

/** What the device remembers of the server's answers, with titles in it. */
export async function forgetLists(): Promise<void> {
  for (const key of ["history", "pieces"]) {
    await accountStore.removeItem(key).catch(() => {});
  }
}
