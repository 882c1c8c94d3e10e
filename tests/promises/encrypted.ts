/** The site's second writer, who has every kind of age file, and two keys. */
import assert from "node:assert/strict";
import {
  createDecrypt,
  encryptFields,
  encryptRecord,
} from "@/lib/encryption/files.ts";
import {
  createKey,
  keysIn,
  recoveryText,
  unwrapKey,
  wrapKey,
} from "@/lib/encryption/keys.ts";
import { filesOf, keysOf } from "@/lib/encryption/shapes.ts";
import { convert, markedFields, quickKey } from "@/tests/support/encryption.ts";
import { sentRecord, storeRecords } from "@/tests/support/records.ts";
import { abridge } from "./releases.ts";

/** Its accent is a character of its own, as some keyboards send it. */
const PASSPHRASE = "a kettle in a cafe\u0301";

export async function fillEncrypted(app) {
  const writer = await app.signIn("private@example.com");
  const send = async (method, path, body) => {
    const reply = await writer.send(method, path, body);
    assert.equal(reply.status, 200, reply.body.error);
  };
  await storeRecords(writer, [{ id: "converted", ...markedFields("before") }]);
  const earlier = await quickKey(PASSPHRASE.normalize());
  await send("PUT", "/api/encryption", earlier.wrapped);
  await convert(writer);

  const pair = await createKey();
  const { recipient } = pair;
  const wrapped = await wrapKey(pair, PASSPHRASE);
  await send("PUT", "/api/encryption", {
    ...wrapped,
    replaces: earlier.recipient,
  });
  await convert(writer);
  const record = sentRecord({
    id: "sent",
    piece_id: "converted",
    word_count: 9,
    ...markedFields("after"),
  });
  await storeRecords(writer, [await encryptRecord(record, recipient)]);
  await send("POST", "/api/sessions/sent/reflection", { text: record.text });
  await send("PUT", "/api/pieces/converted", {
    encrypted_title: await encryptFields({ title: "By the water" }, recipient),
  });
  return {
    cookie: writer.cookieHeader,
    passphrase: PASSPHRASE,
    recovery: [pair, earlier].map(recoveryText).join(""),
  };
}

/** Unwrapping a real key takes a second, so each is unwrapped once. */
const unwrapped = new Map();

/** What the writer reads with nothing but their login and passphrase. */
export async function askEncrypted(app, { cookie, passphrase }) {
  const get = async (path) => (await app.client().get(path, { cookie })).body;
  const state = await get("/api/encryption");
  const pairs = await Promise.all(
    keysOf(state).map(({ wrapped_identity: file }) => {
      if (!unwrapped.has(file)) {
        unwrapped.set(file, unwrapKey(file, passphrase));
      }
      return unwrapped.get(file);
    }),
  );
  const records = [
    await get("/api/sessions/converted"),
    await get("/api/sessions/sent"),
  ];
  const { pieces } = await get("/api/pieces");
  return { state, ...await withContents({ records, pieces }, pairs) };
}

/** What an import finds with the recovery file. */
export async function decryptExport(found, { recovery }) {
  const opened = await withContents(found, await keysIn(recovery));
  return abridge({ ...found, ...opened });
}

async function withContents({ records, pieces }, pairs) {
  const decrypt = createDecrypt(pairs.map(({ identity }) => identity));
  const open = (list, filesIn) =>
    Promise.all(
      list.map(async (one) => ({
        ...one,
        contents: await decrypt(filesIn(one)),
      })),
    );
  return {
    records: await open(records, filesOf),
    pieces: await open(pieces, (piece) => [piece.encrypted_title]),
  };
}
