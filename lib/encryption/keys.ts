/** A writer's key: making it, keeping it under a passphrase, and its recovery file. */
import {
  armor,
  Decrypter,
  Encrypter,
  generateX25519Identity,
  identityToRecipient,
} from "age-encryption";
import type { KeyPair, WrappedKey } from "./shapes.ts";

const IDENTITY = /AGE-SECRET-KEY-1[02-9AC-HJ-NP-Z]{58}/gi;

/** X25519, because every release of the `age` command reads it. */
export async function createKey(): Promise<KeyPair> {
  return pairOf(await generateX25519Identity());
}

async function pairOf(identity: string): Promise<KeyPair> {
  return { identity, recipient: await identityToRecipient(identity) };
}

export async function wrapKey(
  { recipient, identity }: KeyPair,
  passphrase: string,
): Promise<WrappedKey> {
  const encrypter = new Encrypter();
  // Keyboards differ in whether they send "é" as one character or as two.
  encrypter.setPassphrase(passphrase.normalize());
  const file = await encrypter.encrypt(`${identity}\n`);
  return { recipient, wrapped_identity: armor.encode(file) };
}

/** The key inside, which need not be the one that the server says it is. */
export async function unwrapKey(
  wrapped: string,
  passphrase: string,
): Promise<KeyPair | "wrong passphrase" | "damaged"> {
  const decrypter = new Decrypter();
  decrypter.addPassphrase(passphrase.normalize());
  try {
    const text = await decrypter.decrypt(armor.decode(wrapped), "text");
    return (await keysIn(text))[0] ?? "damaged";
  } catch (error) {
    const isWrong = /no identity matched/.test(String(error));
    return isWrong ? "wrong passphrase" : "damaged";
  }
}

/** An identity file, as `age -d -i` takes it. */
export function recoveryText({ recipient, identity }: KeyPair): string {
  return [
    "# Your Firewriter recovery file. It opens your records without the passphrase,",
    "# for you and for anyone else who has it. Keep it somewhere safe.",
    "# To open an exported record: age -d -i THIS_FILE RECORD.age | gunzip",
    `# public key: ${recipient}`,
    `${identity}\n`,
  ].join("\n");
}

/** The keys in a recovery file, however it was saved or pasted since. */
export async function keysIn(text: string): Promise<KeyPair[]> {
  // A key is ASCII, so in a file saved as UTF-16 it only has zeros in between.
  const found = text.replaceAll("\0", "").match(IDENTITY) ?? [];
  const pairs = await Promise.allSettled(
    found.map((identity) => pairOf(identity.toUpperCase())),
  );
  return pairs.flatMap((pair) => pair.status === "fulfilled" ? pair.value : []);
}
