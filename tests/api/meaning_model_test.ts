import assert from "node:assert/strict";
import { checkFile, TOKENIZER } from "@/lib/meaning/model.ts";
import { createTestApp } from "../support/app.ts";
import { MODEL_FOLDER, modelTest } from "../support/meaning.ts";

async function ask(MEANING_MODEL, path = `/meaning/model/${TOKENIZER.sha256}`) {
  await using app = await createTestApp({ env: { MEANING_MODEL } });
  const reply = await app.handle(new Request(app.url + path));
  return { status: reply.status, text: await reply.text() };
}

modelTest("the site serves the model's files from a folder", async () => {
  const { status, text } = await ask(MODEL_FOLDER);
  assert.equal(status, 200);
  await checkFile(TOKENIZER, new TextEncoder().encode(text));
});

Deno.test("a missing, cut or altered file of the model is named, and not served", async () => {
  const folder = Deno.makeTempDirSync();
  for (
    const [bytes, cause] of [[0, "is missing"], [9, "is cut short"], [
      TOKENIZER.bytes,
      "has been altered",
    ]]
  ) {
    if (bytes) {
      Deno.writeFileSync(`${folder}/tokenizer.json`, new Uint8Array(bytes));
    }
    const { status, text } = await ask(folder);
    assert.equal(status, 503);
    assert.ok(
      text.includes(`tokenizer.json ${cause}`) && !text.includes(folder),
      text,
    );
  }
  Deno.removeSync(folder, { recursive: true });
});

Deno.test("a site without the model serves none, and tells its pages", async () => {
  assert.equal((await ask("off")).status, 404);
  assert.match(
    (await ask("off", "/history")).text,
    /name="meaning" content="off"/,
  );
});
