/**
 * Takes the place of the libraries under the device's code, so that a seed runs
 * in milliseconds. A "file" only lists who may open it.
 */
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
const bytesOf = (data) =>
  typeof data === "string" ? encoder.encode(data) : data;

export const openDB = (name, _version, callbacks) =>
  tab.openDB(name, callbacks);

export const compressBytes = (data) => {
  // The API's own gzip is optional, and the model server reads none.
  if (typeof data !== "string") throw new Error("No codec");
  return bytesOf(data);
};
export const decompressBytes = (bytes) => bytes;
export const toBase64 = (bytes) => btoa(decoder.decode(bytes));
export const fromBase64 = (text) => bytesOf(atob(text));
export const armor = { encode: toBase64, decode: fromBase64 };

export const generateX25519Identity = () =>
  `AGE-SECRET-KEY-1${
    tab.crypto.randomUUID().replaceAll("1", "A").padStart(58, "Q")
  }`;
export const identityToRecipient = (identity) => `age1${identity.slice(-8)}`;

export class Encrypter {
  #to = [];
  addRecipient = (recipient) => this.#to.push(recipient);
  setPassphrase = this.addRecipient;
  encrypt = (data) =>
    bytesOf(
      JSON.stringify({ to: this.#to, text: decoder.decode(bytesOf(data)) }),
    );
}

export class Decrypter {
  #mine = [];
  addIdentity = (identity) => this.#mine.push(identityToRecipient(identity));
  addPassphrase = (passphrase) => this.#mine.push(passphrase);
  decrypt(file, form) {
    const { to, text } = JSON.parse(decoder.decode(file));
    if (!to.some((one) => this.#mine.includes(one))) {
      throw new Error("no identity matched");
    }
    return form === "text" ? text : bytesOf(text);
  }
}

export const createSearchCipher = () => ({ seal: () => new Uint8Array(1) });
