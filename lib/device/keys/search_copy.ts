/**
 * Opening an age file takes a key exchange, which is too slow to search years of
 * records as the writer types. So the device keeps a second copy of each text,
 * under a symmetric key that is derived from the same secret key. It is never
 * sent, and Lock makes it as unreadable as the file itself.
 *
 * @module
 */
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { managedNonce } from "@noble/ciphers/utils.js";
import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";

export interface Searchable {
  text: string;
  title?: string;
}

export interface SearchCipher {
  seal(words: Searchable): Uint8Array;
  open(copy: Uint8Array): Searchable;
  /** For the vectors of search by meaning, which give away as much as the words. */
  sealBytes(bytes: Uint8Array): Uint8Array;
  openBytes(sealed: Uint8Array): Uint8Array;
}

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export function createSearchCipher(identity: string): SearchCipher {
  const purpose = encoder.encode("firewriter search copy 1");
  const key = hkdf(sha256, encoder.encode(identity), undefined, purpose, 32);
  const cipher = () => managedNonce(xchacha20poly1305)(key);
  return {
    seal: ({ text, title }) =>
      cipher().encrypt(encoder.encode(JSON.stringify({ text, title }))),
    open: (copy) => JSON.parse(decoder.decode(cipher().decrypt(copy))),
    sealBytes: (bytes) => cipher().encrypt(bytes),
    openBytes: (sealed) => cipher().decrypt(sealed),
  };
}
