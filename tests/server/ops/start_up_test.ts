import assert from "node:assert/strict";
import { assertShared } from "@/lib/server/store/deno_kv.ts";
import { settingsWarnings } from "@/lib/server/ops/warnings.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const SOUND = {
  APP_URL: "https://write.example.com",
  RESEND_API_KEY: "re_key",
  FROM_EMAIL: "range@example.com",
  TRUST_PROXY: "on",
};

const warningsOf = (env) => settingsWarnings(parseSettings(env));

Deno.test("the defaults and a sound public site draw no warning", () => {
  const onDeploy = { ...SOUND, TRUST_PROXY: "", DENO_DEPLOY: "true" };
  for (const env of [{}, { APP_URL: "http://[::1]:80" }, SOUND, onDeploy]) {
    assert.deepEqual(warningsOf(env), []);
  }
});

Deno.test("each risky setting draws one warning, which names it", () => {
  for (
    const [name, value] of [
      ["RESEND_API_KEY", ""],
      ["APP_URL", "http://write.example.com"],
      ["RATE_LIMITS", "off"],
      ["TRUST_PROXY", "off"],
      ["KV_PATH", ":memory:"],
    ]
  ) {
    const warnings = warningsOf({ ...SOUND, [name]: value });
    assert.deepEqual(warnings.map((text) => text.includes(name)), [true]);
  }
  assert.match(warningsOf({ HOST: "0.0.0.0" })[0], /APP_URL/);
  assert.match(warningsOf({ DENO_DEPLOY: "true" })[0], /APP_URL/);
});

Deno.test("Deno Deploy takes no database file, and ALLOW_NET only hosts", () => {
  const refused = (env, name) => assert.throws(() => parseSettings(env), name);
  refused({ DENO_DEPLOY: "true", KV_PATH: "data/x.db" }, /KV_PATH/);
  refused({ ALLOW_NET: "https://example.com/" }, /ALLOW_NET/);
  assert.deepEqual(
    parseSettings({ ALLOW_NET: "a.test:1, *.b.test" }).allowNet,
    ["a.test:1", "*.b.test"],
  );
});

Deno.test("the probe tells a shared database from one in memory", async () => {
  using folder = temporaryFolder();
  const probe = async (path) => {
    using kv = await Deno.openKv(path);
    await assertShared(kv, await Deno.openKv(path));
    return await Array.fromAsync(kv.list({ prefix: [] }));
  };
  assert.deepEqual(await probe(`${folder.path}/shared.db`), []);
  await assert.rejects(probe(":memory:"), /only in memory/);
});
