import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { armor, Encrypter } from "age-encryption";
import { unpackText } from "@/lib/codec/mod.ts";
import { createDecrypt } from "@/lib/encryption/files.ts";
import { createKey } from "@/lib/encryption/keys.ts";
import {
  type ConversionStep,
  filesOf,
  type KeyPair,
  type Opened,
  withFields,
  type WrappedKey,
} from "@/lib/encryption/shapes.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { readAttachment } from "@/lib/server/store/attachments.ts";
import { FAMILIES } from "@/lib/server/store/keys.ts";
import { decodeValue } from "@/lib/server/store/value_format.ts";
import type { TestApp } from "./app.ts";
import type { TestClient } from "./client.ts";

export const PASSPHRASE = "a kettle ticks as it cools";
/** Every private field in these tests has this word in it. */
export const MARK = "quillwort";
/** The rhythm has no words, so it is known by a number. */
export const RHYTHM_MARK = 48_271;

export function markedFields(name: string): Partial<AnnotatedRecord> {
  return {
    text: `The ${MARK} of ${name} grew by the water.`,
    title: `${MARK} title`,
    intention: `${MARK} intention`,
    observation: `${MARK} observation of ${name}`,
    reflection: { title: MARK, markdown: `${MARK} reading`, model: "small" },
    rhythm: { version: 1, samples: [[RHYTHM_MARK, 9]], shots: [[900, 4, 2]] },
  };
}

export interface TestKey extends KeyPair {
  wrapped: WrappedKey;
}

/** Wrapped with next to no work, which a real passphrase must not be. */
export async function quickKey(passphrase = PASSPHRASE): Promise<TestKey> {
  const pair = await createKey();
  const encrypter = new Encrypter();
  encrypter.setPassphrase(passphrase);
  encrypter.setScryptWorkFactor(2);
  const wrapped_identity = armor.encode(await encrypter.encrypt(pair.identity));
  return { ...pair, wrapped: { recipient: pair.recipient, wrapped_identity } };
}

export async function turnOn(client: TestClient): Promise<TestKey> {
  const key = await quickKey();
  const { status, body } = await client.put("/api/encryption", key.wrapped);
  assert.equal(status, 200, body.error);
  await convert(client);
  return key;
}

export function answersTo(
  { pending }: Pick<ConversionStep, "pending">,
  keys: KeyPair[],
): Promise<Opened[]> {
  const decrypt = createDecrypt(keys.map(({ identity }) => identity));
  return Promise.all(pending.map(async ({ files, ...one }) => (
    { ...one, fields: await decrypt(files).catch(() => null) }
  )));
}

/** Takes steps to the end, as a device that has these keys would. */
export async function convert(
  client: TestClient,
  ...keys: KeyPair[]
): Promise<ConversionStep> {
  for (let opened: Opened[] = [];;) {
    const reply = await client.post("/api/encryption/conversion", { opened });
    assert.equal(reply.status, 200, reply.body.error);
    if (!reply.body.encryption.is_converting) return reply.body;
    opened = await answersTo(reply.body, keys);
  }
}

/** A record as its writer reads it. */
export async function readRecord(
  client: TestClient,
  id: string,
  ...keys: KeyPair[]
): Promise<AnnotatedRecord> {
  const { body } = await client.get(`/api/sessions/${id}`);
  const decrypt = createDecrypt(keys.map(({ identity }) => identity));
  const record = withFields(body, await decrypt(filesOf(body)));
  return JSON.parse(JSON.stringify(record));
}

/** Every key and value in the database, with all that unpacks unpacked. */
export async function everythingStored(
  { services: { kv } }: Pick<TestApp, "services">,
): Promise<string> {
  const seen: string[] = [];
  for (const family of Object.keys(FAMILIES)) {
    for await (
      const page of kv.pages<Uint8Array | bigint>({ prefix: [family] })
    ) {
      for (const { key, value } of page) {
        seen.push(key.join("/"));
        if (typeof value === "bigint") continue;
        seen.push(Buffer.from(value).toString());
        for (const one of Object.values(decodeValue(value).attachments)) {
          const bytes = await readAttachment(kv, one);
          try {
            seen.push(unpackText(bytes));
          } catch {
            // An age file, or one part of something longer.
          }
        }
      }
    }
  }
  return seen.join("\n");
}

export function assertUnmarked(text: string, where: string): void {
  const found = new RegExp(`${MARK}|\\[${RHYTHM_MARK},`, "i").exec(text);
  const around = found &&
    text.slice(Math.max(0, found.index - 80), found.index + 40);
  assert.equal(around, null, `${where} holds a private word: ${around}`);
}
