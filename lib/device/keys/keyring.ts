/** The keys that a browser has for one account, and what follows from them. */
import {
  type EncryptionState,
  type KeyPair,
  keysOf,
  type WrappedKey,
} from "@/lib/encryption/shapes.ts";

export interface Keyring {
  /** What the server last said. Absent if encryption has never been on. */
  encryption?: EncryptionState;
  /**
   * The public key that this browser encrypts to. A server that names another
   * key, or none, is not believed without the writer.
   */
  trusted?: string;
  /** The secret keys, from unlocking until Lock or sign-out. */
  secrets: KeyPair[];
  /**
   * Set while a restored server lacks some of the keys in `encryption`. It
   * holds the public key that the server names meanwhile.
   */
  lostBy?: { recipient: string | null };
}

export function hasSecret(
  { secrets }: Keyring,
  recipient?: string | null,
): boolean {
  return secrets.some((pair) => pair.recipient === recipient);
}

/** Whether the server names another key than this browser trusts, or none. */
export function keyChangeOf(
  { trusted, encryption }: Keyring,
): "replaced" | "removed" | undefined {
  if (!trusted || trusted === encryption?.recipient) return undefined;
  return encryption?.recipient ? "replaced" : "removed";
}

/** Whether the account's records need a key that this browser does not hold. */
export function needsPassphrase(keyring: Keyring): boolean {
  const { encryption } = keyring;
  if (!encryption?.recipient && !encryption?.is_converting) return false;
  return !hasSecret(keyring, keysOf(encryption)[0].recipient);
}

/**
 * Trusts the server's public key if it is the first that this browser has seen,
 * or if its secret key is here.
 */
export function withTrust(keyring: Keyring): Keyring {
  const recipient = keyring.encryption?.recipient;
  const isAccepted = !keyring.trusted || hasSecret(keyring, recipient);
  return recipient && isAccepted ? { ...keyring, trusted: recipient } : keyring;
}

/**
 * Takes in what the server says. An account never drops a key, so one that is
 * missing was lost in a restore. It is kept, and marked to be sent again.
 */
export function withServersKeys(
  keyring: Keyring,
  theirs: EncryptionState | undefined,
): Keyring {
  const ours = keyring.encryption;
  const isIn = (state: EncryptionState | undefined, recipient: string | null) =>
    keysOf(state).some((key) => key.recipient === recipient);
  const lost = keysOf(ours).filter((key) => !isIn(theirs, key.recipient));
  // A key that this browser has never seen was made after the restore.
  const isTheirsNewer = theirs?.recipient && !isIn(ours, theirs.recipient);
  const newer = isTheirsNewer || !ours?.recipient ? theirs : ours;
  if (lost.length === 0 || !newer?.recipient) {
    return withTrust({ ...keyring, encryption: theirs, lostBy: undefined });
  }
  const earlier_keys = [...lost, ...keysOf(theirs)]
    .filter(({ recipient }) => recipient !== newer.recipient);
  return withTrust({
    ...keyring,
    encryption: { ...newer, earlier_keys },
    lostBy: { recipient: theirs?.recipient ?? null },
  });
}

/** Encryption is off, but records may still have this key, and no new one would open them. */
export function keyStillInUse(
  { encryption, trusted }: Keyring,
): WrappedKey | undefined {
  if (!encryption || encryption.recipient) return undefined;
  const { earlier_keys, is_converting } = encryption;
  if (trusted) return earlier_keys.find((key) => key.recipient === trusted);
  return is_converting ? earlier_keys[0] : undefined;
}
