/** An age file opens to fields that pages can show, or is called damaged. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { Encrypter } from "age-encryption";
import {
  createDecrypt,
  encryptRecord,
  Undecryptable,
} from "@/lib/encryption/files.ts";
import { createKey, keysIn, recoveryText } from "@/lib/encryption/keys.ts";
import { filesOf, withFields } from "@/lib/encryption/shapes.ts";
import { summarize } from "@/lib/record/record.ts";
import { reflect } from "@/lib/reflection/mod.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { sampleRecord } from "../../transfer/samples.ts";
import { mutateBytes, mutateJson, mutateText, prose } from "../mutate.ts";
import { assertRefusal, type Outcome, type Target } from "../target.ts";

const key = await createKey();
const decrypt = createDecrypt([key.identity]);

async function damagedFile(dice: Dice): Promise<Outcome> {
  const text = mutateText(dice, prose(dice));
  const record = await encryptRecord(sampleRecord({ text }), key.recipient);
  assert.equal((await decrypt(filesOf(record))).text, text);
  const bytes = mutateBytes(dice, Buffer.from(record.encrypted, "base64"));
  let fields;
  try {
    fields = await decrypt([bytes.toString("base64")]);
  } catch (error) {
    return assertRefusal(error, Undecryptable);
  }
  assert.equal(fields.text, text);
  return "accepted";
}

/** The public key is all that it takes to make a file, so any script may have. */
async function foreignFile(dice: Dice): Promise<Outcome> {
  const record = sampleRecord();
  const { text, title, intention, rhythm } = record;
  const reflection = { title: "rain", markdown: prose(dice), model: "m" };
  const held = { text, title, intention, rhythm, observation: "", reflection };
  const encrypter = new Encrypter();
  encrypter.addRecipient(key.recipient);
  const file = await encrypter.encrypt(
    gzipSync(JSON.stringify(mutateJson(dice, held))),
  );
  let fields;
  try {
    fields = await decrypt([file.toBase64()]);
  } catch (error) {
    return assertRefusal(error, Undecryptable);
  }
  const opened = withFields(record, fields);
  assert.equal(typeof summarize(opened).character_count, "number");
  assert.equal(typeof reflect(opened).title, "string");
  assert.equal(typeof (opened.reflection?.markdown ?? ""), "string");
  return "accepted";
}

async function recoveryFile(dice: Dice): Promise<Outcome> {
  const found = await keysIn(mutateText(dice, recoveryText(key)));
  for (const pair of found) assert.deepEqual(pair, key);
  return found.length > 0 ? "accepted" : "refused";
}

const fuzzEncrypted: Target = async (dice, count) =>
  count(await dice.pick([damagedFile, foreignFile, recoveryFile])(dice));

export default fuzzEncrypted;
