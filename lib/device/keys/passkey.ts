/** The writer's key in an age file that one passkey opens. Each call asks for a touch. */
import { base64URLStringToBuffer } from "@simplewebauthn/browser";
import { armor, Decrypter, Encrypter, webauthn } from "age-encryption";
import { keysIn } from "@/lib/encryption/keys.ts";
import type { KeyPair, WrappedKey } from "@/lib/encryption/shapes.ts";

/**
 * Left to itself, age takes whichever passkey the writer picks. Its option for
 * naming one takes only those that age has made, so we set the field behind it.
 */
function limitedTo<T extends object>(credentialId: string, key: T): T {
  const credId = new Uint8Array(base64URLStringToBuffer(credentialId));
  return Object.assign(key, { credId });
}

export async function wrapForPasskey(
  { recipient, identity }: KeyPair,
  credentialId: string,
): Promise<WrappedKey> {
  const encrypter = new Encrypter();
  encrypter.addRecipient(
    limitedTo(credentialId, new webauthn.WebAuthnRecipient()),
  );
  const file = await encrypter.encrypt(`${identity}\n`);
  return { recipient, wrapped_identity: armor.encode(file) };
}

export async function unwrapWithPasskey(
  { wrapped_identity }: WrappedKey,
  credentialId: string,
): Promise<KeyPair[]> {
  const decrypter = new Decrypter();
  decrypter.addIdentity(
    limitedTo(credentialId, new webauthn.WebAuthnIdentity()),
  );
  return keysIn(
    await decrypter.decrypt(armor.decode(wrapped_identity), "text"),
  );
}
