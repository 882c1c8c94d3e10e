import assert from "node:assert/strict";
import { createDecrypt, encryptFields } from "@/lib/encryption/files.ts";
import { createKey } from "@/lib/encryption/keys.ts";

const { identity, recipient } = await createKey();
const opened = async (fields) =>
  createDecrypt([identity])([await encryptFields(fields, recipient)]);

Deno.test("a file whose words are not text is called damaged", async () => {
  for (const fields of [{ text: 5 }, { title: [] }, { reflection: "kind" }]) {
    await assert.rejects(opened(fields), { reason: "damaged" });
  }
});

Deno.test("a file with a broken rhythm still gives its words", async () => {
  const rhythm = { version: 1, shots: [] };
  assert.deepEqual(await opened({ text: "Rain.", rhythm }), { text: "Rain." });
});
