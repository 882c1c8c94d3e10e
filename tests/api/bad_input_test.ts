import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { MAX_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { createTestApp } from "../support/app.ts";
import { assertHealthy, dump } from "../support/database.ts";
import { assertRefused, sentRecord, UNLIMITED } from "../support/records.ts";

const GZIP = { "Content-Encoding": "gzip" };

Deno.test("a broken body names its fault, and stores nothing", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const before = await dump(app.services.kv);
  const post = (body: unknown, headers?: Record<string, string>) =>
    client.post("/api/session", body, headers);
  const good = gzipSync(JSON.stringify(sentRecord()));

  assertRefused(await post(undefined), 400, "invalid_json", /empty/);
  assertRefused(await post('{"text": '), 400, "invalid_json");
  assertRefused(
    await post(Uint8Array.of(34, 255, 34)),
    400,
    "invalid_json",
    /UTF-8/,
  );
  assertRefused(
    await post("[".repeat(1e5) + "]".repeat(1e5)),
    400,
    "invalid_request",
    /^body/,
  );
  assertRefused(await post("{}", GZIP), 400, "invalid_gzip");
  assertRefused(await post(good.subarray(0, -6), GZIP), 400, "invalid_gzip");
  assertRefused(
    await post(good, { "Content-Encoding": "br" }),
    415,
    "unsupported_encoding",
  );
  const cut = new ReadableStream({
    pull: (stream) => stream.error(new Error("reset")),
  });
  assertRefused(await post(cut), 400, "invalid_request", /ended/);
  assert.equal(await dump(app.services.kv), before);
});

Deno.test("4 MB is the limit, as declared, as read and as inflated", async () => {
  await using app = await createTestApp({ env: UNLIMITED });
  const client = await app.signIn();
  const full = JSON.stringify(sentRecord()).padEnd(MAX_REQUEST_BYTES);
  const post = client.post.bind(client, "/api/session");
  assert.equal((await post(full)).status, 201);
  assert.equal((await post(gzipSync(full), GZIP)).status, 201);
  assertRefused(await post(full + " "), 413, "too_large", /4 MB/);
  assertRefused(
    await post(gzipSync(full + " "), GZIP),
    413,
    "too_large",
    /inflates.*4 MB/,
  );
  assertRefused(
    await post("{}", { "Content-Length": "5000000" }),
    413,
    "too_large",
  );
  const endless = new ReadableStream({
    pull: (stream) => stream.enqueue(new Uint8Array(65_536)),
  });
  assertRefused(await post(endless), 413, "too_large");
});

Deno.test("a wrong field of a record is named", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const wrong: Record<string, unknown[]> = {
    id: ["", "..", "a/b", "x".repeat(65), 5],
    text: [undefined, 5, "", " \n", "... !!!"],
    duration_seconds: [undefined, "61", -1, 59.9, 1e300],
    target_seconds: [null, 0, 4, 14_401],
    shots_fired: [-1, 1.5],
    weapon_name: [{}, "x".repeat(101)],
    mode: ["sprint"],
    started_at: [1e300, "today"],
    created_at: [1e14],
    time_zone: ["Mars/Olympus", ""],
    day: ["2026-02-30", "10.3.2026", "0001-01-01"],
    silence_seconds: [61],
    rhythm: [{ version: 2 }, {
      version: 1,
      samples: Array(30_000).fill([0, 0]),
      shots: [],
    }],
  };
  for (const [field, values] of Object.entries(wrong)) {
    for (const value of values) {
      const { status, body } = await client.post(
        "/api/session",
        sentRecord({ [field]: value }),
      );
      assert.equal(status, 400, `${field}: ${value}`);
      assert(body.error.startsWith(field), body.error);
    }
  }
});

Deno.test("no value in any field gives a 500 or an unreadable record", async () => {
  await using app = await createTestApp({ env: UNLIMITED });
  const client = await app.signIn();
  const fields = [
    ...Object.keys(sentRecord()),
    "id",
    "started_at",
    "created_at",
    "day",
    "rhythm",
  ];
  const value = fc.oneof(
    fc.jsonValue(),
    fc.double(),
    fc.maxSafeInteger(),
    fc.string({ unit: "binary" }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...fields),
      value,
      async (field, value) => {
        const { status, body } = await client.post(
          "/api/session",
          sentRecord({ [field]: value }),
        );
        assert(status < 500, body.error);
        if (status !== 201) return;
        assert.equal(
          (await client.get(`/api/sessions/${body.id}`)).status,
          200,
        );
      },
    ),
    { seed: 2, numRuns: 300 },
  );
  await assertHealthy(app.services);
});

Deno.test("bad addresses and queries are JSON errors", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const queries = [
    "limit=0",
    "limit=x",
    "cursor=x",
    `cursor=1_${"x".repeat(3000)}`,
    `q=${"x".repeat(101)}`,
  ];
  for (const query of queries) {
    const name = new RegExp(`^${query.split("=")[0]}: `);
    assertRefused(
      await client.get(`/api/sessions?${query}`),
      400,
      "invalid_request",
      name,
    );
  }
  assertRefused(
    await client.get("/api/stats?today=2026-13-01"),
    400,
    "invalid_request",
    /^today/,
  );
  assertRefused(
    await client.get(`/api/sessions/${"x".repeat(3000)}`),
    404,
    "not_found",
  );
  assertRefused(await client.get("/api/nothing"), 404, "not_found");
  assertRefused(await client.get("/api/session"), 405, "method_not_allowed");
});

Deno.test("signed out, whatever needs an account gives 401", async () => {
  await using app = await createTestApp();
  const client = app.client();
  client.cookies.set(
    "firewriter_login",
    `${crypto.randomUUID()}.${"0".repeat(64)}`,
  );
  for (
    const route of [
      "POST session",
      "POST sessions",
      "GET sessions",
      "GET sessions/a",
      "DELETE sessions/a",
      "POST sessions/a/observation",
      "PUT weapon",
      "GET weapons",
      "GET stats",
      "GET export",
      "DELETE me",
      "POST auth/logout-all",
    ]
  ) {
    const [method, path] = route.split(" ");
    assertRefused(
      await client.send(method, `/api/${path}`),
      401,
      "unauthorized",
    );
  }
});

Deno.test("an object that poses as text gets a 400 from both APIs", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const poser = { length: { toString: 1 } };
  const calls = [
    ["/api/session", { ...sentRecord(), weapon_name: poser }],
    ["/api/v1/register", { name: "Quill", description: poser }],
  ];
  for (const [path, body] of calls) {
    const reply = await client.post(path, body);
    assertRefused(reply, 400, "invalid_request", /object stands where text/);
  }
});
