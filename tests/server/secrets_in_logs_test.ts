/** What our log and the proxy's may hold. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createTestApp } from "@/tests/support/app.ts";
import { freePort } from "@/tests/support/postgres.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const CADDY = findProgram("caddy");
const OWNER_EMAIL = "owner@example.com";

Deno.test("a public site with no mail logs a link for its owner alone", async () => {
  await using app = await createTestApp({
    env: { APP_URL: "http://diary.lan:8787", OWNER_EMAIL },
  });
  const isLogged = async (email) => {
    const reply = await app.client().post("/api/auth/request", { email });
    assert.deepEqual(reply.body, { ok: true });
    const { url, code } = app.lastMail();
    return [url, code].map((secret) => app.logs.join().includes(secret));
  };
  assert.deepEqual(await isLogged("writer@example.com"), [false, false]);
  assert.deepEqual(await isLogged(OWNER_EMAIL), [true, true]);
});

Deno.test("an error that quotes a key and a link is logged without them", async () => {
  let link;
  await using resend = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (req) => {
      [link] = /http\S+/.exec((await req.json()).text);
      const message = `No ${req.headers.get("Authorization")} for ${link}`;
      return Response.json({ statusCode: 422, message }, { status: 422 });
    },
  );
  using folder = temporaryFolder();
  await using server = new ServerProcess(serverCommand(), {
    cwd: folder.path,
    env: {
      KV_PATH: ":memory:",
      RESEND_API_KEY: "an-unusual-key",
      RESEND_BASE_URL: `http://127.0.0.1:${resend.addr.port}`,
      FROM_EMAIL: "range@example.com",
    },
  });
  await server.ready();
  const body = JSON.stringify({ email: OWNER_EMAIL });
  await (await fetch(`${server.url}/api/auth/request`, {
    method: "POST",
    body,
  }))
    .text();
  await server.says(/No Bearer \[secret\] for http/);
  assert(!server.output.includes(link.slice(-64)));
});

testNeeding({ Caddy: CADDY })("behind the manual's Caddyfile", async (t) => {
  await using app = await createTestApp({ env: { OWNER_EMAIL } });
  const [, manual] = /Caddyfile`:\s+```\n(.*?)```/s
    .exec(readFileSync("docs/deploying.md", "utf8"));
  const site = `http://127.0.0.1:${await freePort()}`;
  // Only the addresses differ, and Caddy opens no port beside that one.
  const Caddyfile = manual
    .replace("127.0.0.1:8787", new URL(app.serve()).host)
    .replace("write.example.com {", `${site} {\nbind 127.0.0.1`)
    .replace("{", "{\nadmin off");
  using folder = temporaryFolder({ Caddyfile });
  const home = folder.path;
  await using caddy = new ServerProcess([CADDY, "run"], {
    cwd: home,
    env: { HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home },
  });
  await caddy.says(/serving initial configuration/);
  const statusOf = async (path, headers) => {
    const response = await fetch(site + path, { headers });
    await response.text();
    return response.status;
  };

  await t.step("the owner is told once that TRUST_PROXY is off", async () => {
    const owner = await app.signIn(OWNER_EMAIL);
    const told = async () =>
      [(await owner.get("/api/ops/live")).body.warnings, app.logs]
        .map((lines) =>
          lines.filter((line) => /TRUST_PROXY/.test(line)).length
        );
    assert.deepEqual(await told(), [0, 0]);
    for (const path of ["/api/health", "/"]) {
      assert.equal(await statusOf(path), 200);
    }
    assert.deepEqual(await told(), [1, 1]);
  });

  await t.step("a request during a restart leaves no secret", async () => {
    await app.stop();
    const status = await statusOf("/api/auth/verify?token=s3cret", {
      "X-API-Key": "s3cret",
      Authorization: "Bearer s3cret",
      Referer: `${site}/history?q=s3cret`,
    });
    assert.equal(status, 502);
    await caddy.says(/"status":502.*\n/);
    assert.doesNotMatch(caddy.output, /s3cret/);
  });
});
