/** Encrypts what leaves this device. It takes only the public key. */
import type { Naming } from "@/lib/record/pieces.ts";
import type { Author } from "../records/local.ts";
import { account, loadState } from "../state.ts";
import { keyChange } from "./status.ts";
import { trusted } from "./stores.ts";

/** The key to encrypt to before sending, if any. Throws while that is in doubt. */
export async function sendingKey({ id }: Author): Promise<string | undefined> {
  await loadState();
  const known = account.value;
  if (known?.id !== id) return trusted.value.byAuthor[id];
  if (!keyChange.value) return known.encryption?.recipient ?? undefined;
  throw new Error(
    "Your account’s encryption has changed, so nothing is sent until you confirm that in Settings.",
  );
}

/** It is larger than the whole writing page. */
export function loadAge(): Promise<typeof import("@/lib/encryption/files.ts")> {
  return import("@/lib/encryption/files.ts");
}

export async function encryptNaming(
  naming: Naming,
  recipient: string | undefined,
): Promise<Naming> {
  const { title, ...rest } = naming;
  if (!title || !recipient) return naming;
  const { encryptFields } = await loadAge();
  return {
    ...rest,
    encrypted_title: await encryptFields({ title }, recipient),
  };
}

/** The body of the request that stores an observation. */
export async function observationBody(
  observation: string,
  author: Author,
): Promise<{ text: string; encrypted?: string }> {
  const recipient = await sendingKey(author);
  if (!recipient || !observation) return { text: observation };
  const { encryptFields } = await loadAge();
  return {
    text: "",
    encrypted: await encryptFields({ observation }, recipient),
  };
}
