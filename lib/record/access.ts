/** The ways into an account, as the API describes them to their writer. */

export interface WayIn {
  id: string;
  name: string;
  created_at: number;
  /** Right to within a day. */
  used_at: number | null;
}

export interface Token extends WayIn {
  scope: "read" | "write";
}

/** A browser that is signed in. */
export interface Device extends WayIn {
  /** Whether it is the one that asked. */
  is_this: boolean;
}

/** `Key` is a `WrappedKey`, which this folder may not import. */
export interface Passkey<Key> extends WayIn {
  /** WebAuthn's own id, in base64url. */
  credential_id: string;
  /** The diary's key, encrypted so that this passkey opens it. */
  unlocks?: Key;
}

/** Crockford's base 32, which has no letter that looks like a digit. */
export const PAIRING_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
export const PAIRING_CODE_LENGTH = 8;
export const PAIRING_MINUTES = 5;

export interface NewPairing {
  id: string;
  code: string;
  /** What the QR code holds. */
  url: string;
}

export interface Pairing {
  /** The device that has given the code, and the number that it shows. */
  device: { name: string; number: number } | null;
}

export interface Invitation {
  id: string;
  email: string;
  expires_at: number;
}

export interface NewInvitation {
  url: string;
  expires_at: number;
  is_mailed: boolean;
}
