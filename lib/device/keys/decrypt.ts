/** Opens what is encrypted, in memory, and moves files from one key to another. */
import type { Decrypt } from "@/lib/encryption/files.ts";
import { filesOf, withFields } from "@/lib/encryption/shapes.ts";
import type { PieceName } from "@/lib/record/pieces.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { loadAge, type WithSpares } from "./encrypt.ts";
import { type Keyring, needsPassphrase } from "./keyring.ts";
import type { SearchCipher } from "./search_copy.ts";

/**
 * Decrypts with the keyring's secret keys and a row's spare keys (see
 * encrypt.ts). A locked browser ignores the spares, so that it cannot show a
 * run that was just written.
 */
export function decryptorOf(keyring: Keyring, spares: string[] = []): Decrypt {
  const secrets = keyring.secrets.map(({ identity }) => identity);
  return async (files) => {
    if (secrets.length === 0) {
      throw new Error("It is encrypted. Give your passphrase in Settings.");
    }
    const usable = needsPassphrase(keyring) ? [] : spares;
    return (await loadAge()).createDecrypt([...secrets, ...usable])(files);
  };
}

/** Throws if the text does not open. A note that does not open is left out. */
export async function decryptRecord(
  { spares, ...record }: WithSpares<AnnotatedRecord>,
  keyring: Keyring,
): Promise<AnnotatedRecord> {
  const files = filesOf(record);
  if (files.length === 0) return record;
  const decrypt = decryptorOf(keyring, spares);
  const fields = await decrypt(files).catch(() =>
    record.encrypted ? decrypt([record.encrypted]) : {}
  );
  return withFields(record, fields);
}

/** A title that does not open stays encrypted. */
export async function decryptName(
  { spares, ...name }: WithSpares<PieceName>,
  keyring: Keyring,
): Promise<PieceName> {
  const { encrypted_title, ...readable } = name;
  if (!encrypted_title) return name;
  return await decryptorOf(keyring, spares)([encrypted_title])
    .then(({ title = null }) => ({ ...readable, title }), () => name);
}

/** The record with no spare key: encrypted to `recipient` alone, or readable. */
export async function rekeyRecord(
  { spares = [], ...stored }: WithSpares<AnnotatedRecord>,
  recipient: string | undefined,
): Promise<AnnotatedRecord> {
  const age = await loadAge();
  const open = async (file?: string) =>
    file && spares.length > 0 &&
    await age.createDecrypt(spares)([file]).catch(() => undefined);
  let record: AnnotatedRecord = stored;
  const fields = await open(stored.encrypted);
  const note = await open(stored.encrypted_observation);
  if (fields) record = withFields(record, { ...fields, ...note });
  else if (note) {
    record = { ...record, ...note, encrypted_observation: undefined };
  }
  return recipient ? age.encryptRecord(record, recipient) : record;
}

export async function rekeyName(
  { spares = [], ...stored }: WithSpares<PieceName>,
  recipient: string | undefined,
): Promise<PieceName> {
  const secrets = spares.map((identity) => ({ identity, recipient: "" }));
  const name = await decryptName(stored, { secrets });
  return recipient ? (await loadAge()).encryptName(name, recipient) : name;
}

/** The cipher for search copies of each secret key, by its public key. */
export async function searchCiphersOf(
  { secrets }: Keyring,
): Promise<Map<string | undefined, SearchCipher>> {
  if (secrets.length === 0) return new Map();
  const { createSearchCipher } = await loadAge();
  return new Map(
    secrets.map((pair) => [pair.recipient, createSearchCipher(pair.identity)]),
  );
}
