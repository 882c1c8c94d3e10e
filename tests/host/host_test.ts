import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { h } from "preact";
import built from "@/_fresh/manifest.ts";
import config from "@/fresh.config.ts";
import { createHost } from "@/lib/host/app.ts";
import { HttpError, page } from "@/lib/host/mod.ts";

const Echo = ({ value }) => h("i", null, String(value));
const Outer = () => h(Echo, { value: "nested" });
const says = (name) => ({
  handler: {
    GET: ({ params, state }) => Response.json({ name, params, state }),
  },
});
const marks = (name) => (ctx) => {
  ctx.state.push(name);
  return ctx.next();
};

function testHost() {
  const errors = [];
  const routes = {
    "_app.tsx": {
      default: ({ Component }) => h("html", null, h("head"), h(Component)),
    },
    "_error.tsx": { default: ({ error }) => h("h1", null, error.message) },
    "_middleware.ts": { default: [marks("root"), marks("second")] },
    "doc/_middleware.ts": { default: marks("doc") },
    "doc/[...rest].ts": says("rest"),
    "doc/[id].ts": says("id"),
    "doc/index.ts": says("index"),
    "doc/new.ts": says("new"),
    "teapot.ts": {
      handler: () => Promise.reject(new HttpError(418, "Short and stout")),
    },
    "island.tsx": {
      handler: ({ url }) =>
        page(url.searchParams.get("value") ?? new Date(), { status: 201 }),
      default: ({ data }) => [h(Echo, { value: data }), h(Outer)],
    },
  };
  const assets = {
    ...built.assets,
    modules: { Echo: ["/client.js", "/echo.js"], Outer: ["/client.js"] },
  };
  const handle = createHost({
    manifest: { ...built, routes, assets, islands: { Echo, Outer } },
    config,
    initialState: () => [],
    onError: (error) => errors.push(error),
  });
  return {
    errors,
    request: (path, init) => handle(new Request(`http://host${path}`, init)),
  };
}

Deno.test("a literal route beats a parameter, which beats a rest", async () => {
  const { request } = testHost();
  const state = ["root", "second", "doc"];
  for (
    const [path, name, params] of [
      ["/doc", "index", {}],
      ["/doc/new", "new", {}],
      ["/doc/a%20b/", "id", { id: "a b" }],
      ["/doc/%E0", "id", { id: "%E0" }],
      ["/doc/a/b", "rest", { rest: "a/b" }],
    ]
  ) {
    assert.deepEqual(await (await request(path)).json(), {
      name,
      params,
      state,
    });
  }
});

Deno.test("HEAD is GET without a body, and other methods are named", async () => {
  const { request } = testHost();
  const head = await request("/doc", { method: "HEAD" });
  assert.deepEqual([head.status, await head.text()], [200, ""]);
  for (const method of ["PUT", "constructor"]) {
    const refused = await request("/doc", { method });
    assert.deepEqual([refused.status, refused.headers.get("allow")], [
      405,
      "GET, HEAD",
    ]);
  }
});

Deno.test("every response has the security headers, errors too", async () => {
  const { request } = testHost();
  const statuses = {
    "/doc": 200,
    "/missing": 404,
    "/teapot": 418,
    "/island": 500,
    "/sw.js": 200,
  };
  for (const [path, status] of Object.entries(statuses)) {
    const response = await request(path);
    assert.equal(response.status, status);
    assert.match(
      response.headers.get("content-security-policy"),
      /^default-src 'self'/,
    );
    assert.equal(response.headers.get("x-content-type-options"), "nosniff");
  }
});

Deno.test("an island's props stay data, and a nested island is not wrapped", async () => {
  const response = await testHost().request(
    `/island?value=${encodeURIComponent(`</script>"<b>$&`)}`,
  );
  const html = await response.text();
  assert.equal(response.status, 201);
  assert.equal(html.match(/<fw-island/g).length, 2);
  assert.doesNotMatch(html, /<b>/);
  assert.match(html, /<link rel="modulepreload" href="\/echo.js">/);
});

Deno.test("a prop that is not JSON is reported by name", async () => {
  const { request, errors } = testHost();
  await request("/island");
  assert.match(errors[0].message, /"value" of island Echo/);
});

Deno.test("assets are precompressed, cached for good and revalidated", async () => {
  const { request } = testHost();
  const { stylesheet } = built.assets;
  const accepting = (value) =>
    request(stylesheet, { headers: { "accept-encoding": value } });
  const plain = await request(stylesheet);
  assert.match(plain.headers.get("cache-control"), /immutable/);
  assert.equal(
    (await accepting("gzip, br")).headers.get("content-encoding"),
    "br",
  );
  const gzipped = await accepting("br;q=0, gzip");
  assert.equal(
    gunzipSync(await gzipped.bytes()).toString(),
    await plain.text(),
  );
  const headers = { "if-none-match": plain.headers.get("etag") };
  assert.equal((await request(stylesheet, { headers })).status, 304);
  assert.equal(
    (await request("/sw.js")).headers.get("cache-control"),
    "no-cache",
  );
  assert.equal((await request("/assets/..%2f..%2fmanifest.ts")).status, 404);
});
