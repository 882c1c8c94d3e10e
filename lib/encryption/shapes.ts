/**
 * The types and helpers of encryption that need no cryptography, for the server
 * and the browser alike.
 */
import type { AnnotatedRecord, EncryptedFiles } from "@/lib/record/record.ts";

/** In age's words, a recipient is a public key and an identity its secret one. */
export interface KeyPair {
  recipient: string;
  identity: string;
}

/** A public key, and its secret one as an armoured age file under a passphrase. */
export interface WrappedKey {
  recipient: string;
  wrapped_identity: string;
}

/** An account's encryption, as the API shows it. */
export interface EncryptionState {
  /** Null while encryption is off. */
  recipient: string | null;
  wrapped_identity: string | null;
  /**
   * Newest first. None is ever dropped, because some device may still hold a
   * record that was encrypted to it.
   */
  earlier_keys: WrappedKey[];
  /** Records are still being encrypted or, with no `recipient`, decrypted. */
  is_converting: boolean;
  /** How many the last conversion could not read, and left as they were. */
  skipped: number;
}

/** What an age file of ours holds: some of these, as gzipped JSON. */
export const PRIVATE_FIELDS = [
  "text",
  "title",
  "intention",
  "rhythm",
  "observation",
  "reflection",
] as const;

export type PrivateFields = Partial<
  Pick<AnnotatedRecord, typeof PRIVATE_FIELDS[number]>
>;

/** A record or a piece's name that waits for a device to decrypt it. */
export interface Pending {
  kind: "record" | "piece";
  id: string;
  /**
   * It changes whenever the stored value does, so that an answer about an older
   * value cannot overwrite a newer one.
   */
  stamp: string;
  files: string[];
}

/** What a device decrypted. `fields` is null if it could not open the files. */
export type Opened = Omit<Pending, "files"> & { fields: PrivateFields | null };

export interface ConversionStep {
  encryption: EncryptionState;
  done: number;
  total: number;
  pending: Pending[];
}

/**
 * A record's age files. If two hold the same field, the later file's value
 * counts.
 */
export function filesOf(record: EncryptedFiles): string[] {
  const { encrypted, encrypted_observation, encrypted_reflection } = record;
  return [encrypted, encrypted_observation, encrypted_reflection]
    .filter((file) => file !== undefined);
}

/** Whether `encryptRecord` would find anything to encrypt. */
export function hasReadableParts(
  record: Pick<AnnotatedRecord, "encrypted" | "observation" | "reflection">,
): boolean {
  const { encrypted, observation, reflection } = record;
  return !encrypted || observation !== undefined || reflection !== undefined;
}

/**
 * Replaces a record's age files with their decrypted `fields`. A readable
 * observation or reflection is kept, since it is newer than an encrypted one.
 */
export function withFields(
  record: AnnotatedRecord,
  fields: PrivateFields,
): AnnotatedRecord {
  const {
    encrypted: _,
    encrypted_observation: _observation,
    encrypted_reflection: _reflection,
    recipient: _recipient,
    character_count: _characters,
    erased_count: _erased,
    erased_unknown: _unknown,
    writing_seconds: _seconds,
    observation = fields.observation,
    reflection = fields.reflection,
    ...readable
  } = record;
  return {
    ...readable,
    ...fields,
    observation: observation || undefined,
    reflection,
  };
}

export type Keys = Omit<EncryptionState, "is_converting" | "skipped">;

/** The current key first. */
export function keysOf(state?: Keys): WrappedKey[] {
  if (!state) return [];
  const { recipient, wrapped_identity, earlier_keys } = state;
  return recipient && wrapped_identity
    ? [{ recipient, wrapped_identity }, ...earlier_keys]
    : earlier_keys;
}
