/** Drives the server's conversion of records, and decrypts what it hands over. */
import { signal } from "@preact/signals";
import type {
  ConversionStep,
  Opened,
  Pending,
} from "@/lib/encryption/shapes.ts";
import { decryptorOf } from "../keys/decrypt.ts";
import { keyChangeOf, type Keyring, needsPassphrase } from "../keys/keyring.ts";
import { api } from "../platform/api.ts";
import { type Replica, stateOf } from "../replica/replica.ts";
import type { SyncEvent } from "./plan.ts";

export const conversionProgress = signal({ done: 0, total: 0 });

/** The API takes 4 MB, and a character is at most three bytes of UTF-8. */
const ANSWER_CHARACTERS = 1_000_000;

/** What the server handed over at the last step, to be answered at the next. */
const handedOver = new WeakMap<Replica, Pending[]>();

/**
 * Whether this browser may help with a conversion. It never does for a change
 * of key that the writer has not confirmed, or a server could obtain their text
 * by claiming that encryption was turned off.
 */
export function mayConvert(keyring: Keyring): boolean {
  const { encryption, lostBy } = keyring;
  if (!encryption?.is_converting || lostBy || keyChangeOf(keyring)) {
    return false;
  }
  return encryption.recipient !== null || !needsPassphrase(keyring);
}

export async function convert(replica: Replica): Promise<SyncEvent> {
  const { keyring } = await replica.read(stateOf);
  const isDecrypting = mayConvert(keyring) && !keyring.trusted;
  const opened = await openSome(
    isDecrypting && handedOver.get(replica) || [],
    keyring,
  );
  const { done, total, pending } = await api<ConversionStep>(
    "POST",
    "/api/encryption/conversion",
    { body: { opened }, userId: replica.authorId },
  );
  handedOver.set(replica, pending);
  conversionProgress.value = { done, total };
  return { type: "pushed" };
}

/** As many as one request holds. The server hands over the others again. */
async function openSome(all: Pending[], keyring: Keyring): Promise<Opened[]> {
  const decrypt = decryptorOf(keyring);
  const opened = await Promise.all(all.map(async ({ files, ...one }) => {
    const fields = await decrypt(files).catch((error) => {
      if (error.name !== "Undecryptable") throw error;
      return null;
    });
    return { ...one, fields };
  }));
  let characters = 0;
  return opened.filter((one, i) =>
    (characters += JSON.stringify(one).length) <= ANSWER_CHARACTERS || i === 0
  );
}
