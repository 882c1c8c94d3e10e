/** A passkey in software, for tests of the API. The browser tests use Chromium's own. */
import { Buffer } from "node:buffer";
import {
  createHash,
  generateKeyPairSync,
  randomBytes,
  sign,
} from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

/** It has the shape of a key, and opens nothing. */
export const WRAPPED_KEY = {
  recipient: `age1${"q".repeat(58)}`,
  wrapped_identity:
    "-----BEGIN AGE ENCRYPTED FILE-----\nAAAA\n-----END AGE ENCRYPTED FILE-----",
};

const FLAGS = { present: 0x01, verified: 0x04, hasKey: 0x40 };
const hash = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");

export class Authenticator {
  keys = generateKeyPairSync("ec", { namedCurve: "P-256" });
  id = randomBytes(16);
  flags = FLAGS.present | FLAGS.verified;

  constructor(app) {
    this.origin = app.url;
    this.site = hash(new URL(app.url).hostname);
  }

  /** Makes the passkey for `asker`, and has `sender` add it. */
  async add(asker, sender = asker) {
    const { challenge, user } =
      (await asker.post("/api/passkeys/options")).body;
    this.userHandle = user.id;
    const { x, y } = this.keys.publicKey.export({ format: "jwk" });
    const [xBytes, yBytes] = [x, y].map((n) => Buffer.from(n, "base64url"));
    const coseKey = new Map([[1, 2], [3, -7], [-1, 1], [-2, xBytes], [
      -3,
      yBytes,
    ]]);
    const authData = Buffer.concat([
      this.#header(FLAGS.hasKey),
      Buffer.alloc(16),
      Buffer.of(0, this.id.length),
      this.id,
      isoCBOR.encode(coseKey),
    ]);
    const attestation = new Map([["fmt", "none"], ["attStmt", new Map()], [
      "authData",
      authData,
    ]]);
    return sender.post(
      "/api/passkeys",
      this.#credential({
        clientDataJSON: text(this.#clientData("create", challenge)),
        attestationObject: text(isoCBOR.encode(attestation)),
      }),
    );
  }

  /** The body for `POST /api/auth/passkey`. */
  async answer(client) {
    const { challenge } = (await client.post("/api/auth/passkey/options")).body;
    const [header, data] = [this.#header(), this.#clientData("get", challenge)];
    const signed = Buffer.concat([header, hash(data)]);
    return this.#credential({
      clientDataJSON: text(data),
      authenticatorData: text(header),
      signature: text(sign("sha256", signed, this.keys.privateKey)),
      userHandle: this.userHandle,
    });
  }

  /** Its counter stays at 0, as that of a passkey which is synced does. */
  #header(moreFlags = 0) {
    return Buffer.concat([
      this.site,
      Buffer.of(this.flags | moreFlags, 0, 0, 0, 0),
    ]);
  }

  #clientData(step, challenge) {
    return JSON.stringify({
      type: `webauthn.${step}`,
      challenge,
      origin: this.origin,
    });
  }

  #credential(response) {
    const id = text(this.id);
    return {
      id,
      rawId: id,
      type: "public-key",
      clientExtensionResults: {},
      response,
    };
  }
}
