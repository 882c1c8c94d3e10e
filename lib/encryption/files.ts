/**
 * Private fields as age files, in base64. All of the cryptography is the
 * `age-encryption` package's. It is large, so a page imports this late.
 *
 * @module
 */
import { fromBase64, toBase64 } from "@exodus/bytes/base64.js";
import { Decrypter, Encrypter } from "age-encryption";
import { compressBytes, decompressBytes } from "@/lib/codec/bytes.ts";
import type { PieceName } from "@/lib/record/pieces.ts";
import { type AnnotatedRecord, summarize } from "@/lib/record/record.ts";
import { isRhythm } from "@/lib/record/rhythm.ts";
import { PRIVATE_FIELDS, type PrivateFields } from "./shapes.ts";

/** Well above the longest text with the longest rhythm. */
const MAX_JSON_BYTES = 16 * 2 ** 20;
/** At a stated level the codec compresses in one call, with no streams to set up. */
const GZIP = { format: "gzip", level: 6 } as const;

/** A file that does not open. Nothing may be deleted or replaced because of it. */
export class Undecryptable extends Error {
  override name = "Undecryptable";

  constructor(readonly reason: "other key" | "damaged") {
    super(
      reason === "damaged"
        ? "Its encrypted file is damaged. It is kept as it is, and a backup of the site may have it whole."
        : "It is encrypted with a key that this browser does not have. Give that key’s passphrase or recovery file in Settings.",
    );
  }
}

/** The account's public key, and then any others that must open the file too. */
type Recipients = [string, ...string[]];

export async function encryptFields(
  fields: PrivateFields,
  ...recipients: Recipients
): Promise<string> {
  const encrypter = new Encrypter();
  for (const recipient of recipients) encrypter.addRecipient(recipient);
  const json = JSON.stringify(privateFieldsOf(fields));
  return toBase64(await encrypter.encrypt(await compressBytes(json, GZIP)));
}

/**
 * Encrypts the fields that are still readable. A reflection that is added later
 * gets an age file of its own, so that adding it needs only the public key. An
 * observation always gets its own file, because the server must be able to tell
 * which record has the latest one.
 */
export async function encryptRecord(
  record: AnnotatedRecord,
  ...recipients: Recipients
): Promise<AnnotatedRecord> {
  const {
    observation,
    reflection,
    title: _,
    intention: __,
    rhythm: ___,
    ...rest
  } = record;
  const result: AnnotatedRecord = record.encrypted ? rest : {
    ...rest,
    ...countsOf(record),
    recipient: recipients[0],
    text: "",
    encrypted: await encryptFields(record, ...recipients),
  };
  if (observation || (record.encrypted && observation === "")) {
    result.encrypted_observation = await encryptFields(
      { observation },
      ...recipients,
    );
  }
  if (reflection && record.encrypted) {
    result.encrypted_reflection = await encryptFields(
      { reflection },
      ...recipients,
    );
  }
  return result;
}

export async function encryptName(
  name: PieceName,
  ...recipients: Recipients
): Promise<PieceName> {
  if (!name.title) return name;
  const file = await encryptFields({ title: name.title }, ...recipients);
  return { ...name, title: null, encrypted_title: file };
}

function countsOf(record: AnnotatedRecord): Partial<AnnotatedRecord> {
  const { character_count, erased_count, erased_unknown, writing_seconds } =
    summarize(record);
  return { character_count, erased_count, erased_unknown, writing_seconds };
}

export type Decrypt = (files: string[]) => Promise<PrivateFields>;

/** Opens files with any of these secret keys, or throws `Undecryptable`. */
export function createDecrypt(identities: string[]): Decrypt {
  const decrypter = new Decrypter();
  for (const identity of identities) decrypter.addIdentity(identity);
  const open = async (file: string): Promise<PrivateFields> => {
    try {
      const gzip = await decrypter.decrypt(fromBase64(file));
      const json = await decompressBytes(gzip, {
        maxOutputLength: MAX_JSON_BYTES,
      });
      return checked(JSON.parse(new TextDecoder().decode(json)));
    } catch (error) {
      const isOthers = /no identity matched/.test(String(error));
      throw new Undecryptable(isOthers ? "other key" : "damaged");
    }
  };
  return async (files) =>
    Object.assign({}, ...await Promise.all(files.map(open)));
}

/**
 * Checks the types of decrypted fields. Anyone with the public key can make a
 * file, and the server cannot look inside it. An invalid rhythm is dropped
 * rather than refused, so that the text can still be read.
 */
function checked(held: PrivateFields): PrivateFields {
  const { rhythm, ...fields } = privateFieldsOf(held);
  const { reflection, ...texts } = fields;
  const notes = reflection === undefined
    ? []
    : [reflection.title, reflection.markdown, reflection.model];
  if ([...Object.values(texts), ...notes].some((t) => typeof t !== "string")) {
    throw new TypeError("A field is not text.");
  }
  return isRhythm(rhythm) ? { ...fields, rhythm } : fields;
}

function privateFieldsOf(all: PrivateFields): PrivateFields {
  return Object.fromEntries(
    PRIVATE_FIELDS.filter((name) => (all[name] ?? null) !== null)
      .map((name) => [name, all[name]]),
  );
}
