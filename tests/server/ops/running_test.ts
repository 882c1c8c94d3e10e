/** The server as `deno task start` runs it: a process with narrow permissions. */
import assert from "node:assert/strict";
import { confinedCommand, ServerProcess } from "@/tests/support/process.ts";
import { noise, sentRecord } from "@/tests/support/records.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

async function launch({ path: cwd }, env = {}, shellSetUp = undefined) {
  const shell = shellSetUp ? ["sh", "-c", `${shellSetUp}; exec "$@"`, "-"] : [];
  return new ServerProcess([...shell, ...await confinedCommand(cwd, env)], {
    cwd,
    env,
  });
}

const record = (id, text) => JSON.stringify(sentRecord({ id, text }));

/** An outside service, as a function from JSON to JSON. */
function standIn(answer) {
  return Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (req) => Response.json(answer(await req.json())),
  );
}

const posixTest = (name, fn) =>
  Deno.test({ name, fn, ignore: Deno.build.os === "windows" });

posixTest("a server's life, from start to SIGTERM and back", async (t) => {
  const message = { content: "A title\n\nA reading." };
  await using model = standIn(() => ({
    choices: [{ message, finish_reason: "stop" }],
  }));
  using folder = temporaryFolder({ ".env": "KV_PATH=a, b/site.db" });
  await using server = await launch(folder, {
    RATE_LIMITS: "off",
    REFLECTION_MODEL: "any",
    OPENAI_BASE_URL: `http://127.0.0.1:${model.addr.port}/v1`,
  });
  await server.ready();
  const call = await server.signIn("writer@example.com");

  await t.step("each request is one line, with no token or text", async () => {
    const anky = crypto.randomUUID();
    await call(`/api/v1/anky/${anky}`);
    const response = await call("/api/sessions?q=unspeakable");
    const id = response.headers.get("x-request-id");
    await server.says(RegExp(`Z ${id} GET /api/sessions 200 \\d+ms\n`));
    assert.equal(server.output.split(id).length, 2);
    const requests = server.output.replace(/^\[dev\].*/gm, "");
    assert.match(requests, /GET \/api\/auth\/verify 302/);
    assert.doesNotMatch(requests, RegExp(`unspeakable|token|writer@|${anky}`));
  });

  await t.step("the model is within its permissions", async () => {
    await call("/api/session", { method: "POST", body: record("a", "Words.") });
    const asked = await call("/api/sessions/a/reflection", { method: "POST" });
    assert.match(await asked.text(), /A reading/);
  });

  await t.step(
    "a second server on the file, by any name, is refused",
    async () => {
      Deno.symlinkSync("a, b/site.db", `${folder.path}/link.db`);
      await using second = await launch(folder, { KV_PATH: "link.db" });
      await second.says(/another Firewriter process is using it/);
      assert.equal(await second.exited, 1);
    },
  );

  await t.step("SIGTERM finishes a write that is half sent", async () => {
    const bytes = new TextEncoder().encode(record("last", "The last words."));
    const { port } = new URL(server.url);
    using socket = await Deno.connect({ hostname: "127.0.0.1", port: +port });
    const hear = async () => {
      const buffer = new Uint8Array(2000);
      return new TextDecoder().decode(
        buffer.subarray(0, await socket.read(buffer)),
      );
    };
    await socket.write(new TextEncoder().encode([
      "POST /api/session HTTP/1.1",
      "Host: localhost",
      "Content-Type: application/json",
      `Content-Length: ${bytes.length}`,
      `Cookie: ${call.cookie}`,
      "Expect: 100-continue\r\n\r\n",
    ].join("\r\n")));
    assert.match(await hear(), /^HTTP\/1.1 100/);
    const exited = server.stop();
    await server.says(/Stopping/);
    server.stop(); // A second signal changes nothing.
    assert.equal((await call("/api/health")).status, 503);
    await socket.write(bytes);
    assert.match(await hear(), /^HTTP\/1.1 201/);
    assert.equal(await exited, 0);

    await using next = await launch(folder);
    await next.ready();
    server.url = next.url;
    const stored = await (await call("/api/sessions/last")).json();
    assert.equal(stored.text, "The last words.");
  });
});

posixTest("a full disk gives 503, and what was stored stays", async () => {
  using folder = temporaryFolder();
  // Past this file size, a write fails as it does on a full disk.
  const smallDisk = "trap '' XFSZ; ulimit -f 2048";
  await using server = await launch(folder, { RATE_LIMITS: "off" }, smallDisk);
  await server.ready();
  const call = await server.signIn("writer@example.com");
  const post = (id) =>
    call("/api/session", {
      method: "POST",
      body: record(id, noise(40_000, id)),
    });

  let [stored, response] = [0, await post("r0")];
  while (response.status === 201 && stored < 500) {
    response = await post(`r${++stored}`);
  }
  assert.equal(response.status, 503);
  assert.equal((await response.json()).code, "storage_unavailable");
  assert(response.headers.has("retry-after"));
  const id = response.headers.get("x-request-id");
  await server.says(RegExp(`${id} POST /api/session: The database is not`));
  assert.equal((await call(`/api/sessions/r${stored - 1}`)).status, 200);
  assert.equal((await call(`/api/sessions/r${stored}`)).status, 404);
  assert.equal((await call("/")).status, 200);
});

Deno.test({
  name: "a log on a full disk stops nothing",
  ignore: Deno.build.os !== "linux",
  async fn() {
    using folder = temporaryFolder();
    // This address draws a warning, which comes once the server is listening.
    const env = { APP_URL: "https://a.example" };
    await using server = await launch(folder, env, "exec > /dev/full");
    await server.says(/WARNING/);
    assert.equal(await server.stop(), 0);
  },
});

Deno.test("the server may touch what its settings name, and no more", async () => {
  using folder = temporaryFolder({
    "ask.js": `
      const granted = (name, key, values) => values.filter((value) =>
        Deno.permissions.querySync({ name, [key]: value }).state === "granted");
      console.log(JSON.stringify({
        net: granted("net", "host", ["127.0.0.1:4000", "127.0.0.1:4001",
          "mail.test:443", "mail.test:80", "model.test:8080", "a.images.test",
          "api.resend.com", "api.openai.com"]),
        read: granted("read", "path", [".env", "db/x", "notes.txt"]),
        write: granted("write", "path", [".env", "db/x", "notes.txt"]),
        run: granted("run", "command", ["git"]),
        env: ["PORT", "OTHER_SECRET"].filter((name) => Deno.env.get(name)),
      }));`,
  });
  const env = {
    PORT: "4000",
    KV_PATH: "db/site.db",
    RESEND_API_KEY: "key",
    FROM_EMAIL: "a@example.com",
    RESEND_BASE_URL: "https://mail.test",
    REFLECTION_MODEL: "any",
    OPENAI_BASE_URL: "http://model.test:8080/v1",
    ALLOW_NET: "*.images.test",
    OTHER_SECRET: "x",
  };
  const cwd = folder.path;
  const asker = new ServerProcess(await confinedCommand(cwd, env, "ask.js"), {
    cwd,
    env,
  });
  await asker.exited;
  assert.deepEqual(JSON.parse(asker.output), {
    net: [
      "127.0.0.1:4000",
      "mail.test:443",
      "model.test:8080",
      "a.images.test",
    ],
    read: [".env", "db/x"],
    write: ["db/x"],
    run: [],
    env: ["PORT"],
  });
});

Deno.test("with narrow permissions, mail still goes out", async () => {
  const sent = [];
  await using resend = standIn((mail) => ({ id: sent.push(mail) }));
  using folder = temporaryFolder();
  await using server = await launch(folder, {
    RESEND_API_KEY: "re_key",
    FROM_EMAIL: "range@example.com",
    RESEND_BASE_URL: `http://127.0.0.1:${resend.addr.port}`,
  });
  await server.ready();
  const response = await fetch(`${server.url}/api/auth/request`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: "writer@example.com" }),
  });
  assert.equal(response.status, 200, server.output);
  assert.deepEqual(sent.map(({ to }) => to), ["writer@example.com"]);
});

Deno.test("a public address without a mail key is warned of, loudly", async () => {
  using folder = temporaryFolder();
  await using server = await launch(folder, { APP_URL: "https://a.example" });
  await server.says(/!{40}\nWARNING: APP_URL is public and RESEND_API_KEY/);
});

Deno.test("on Deno Deploy, no assigned database stops start-up", async () => {
  using folder = temporaryFolder();
  await using server = await launch(folder, {
    DENO_DEPLOY: "true",
    DENO_KV_DB_MODE: "memory",
  });
  await server.says(/no Deno KV database is assigned/);
  assert.equal(await server.exited, 1);
});
