import assert from "node:assert/strict";
import { DEFAULT_SHOT } from "@/lib/audio/shot/settings.ts";
import { weaponsReply } from "@/lib/server/weapons.ts";
import { createTestApp } from "../support/app.ts";
import { assertRefused } from "../support/records.ts";

const DEFAULT = { name: "Default", shot: DEFAULT_SHOT };

Deno.test("the last weapon saved is active, and earlier ones are kept", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  assert.deepEqual((await client.get("/api/weapon")).body, DEFAULT);
  const tuned = {
    name: "雷",
    shot: { ...DEFAULT_SHOT, tail: 2000, later: { a: [1] } },
  };
  await client.put("/api/weapon", { name: " First ", shot: {} });
  assert.deepEqual((await client.put("/api/weapon", tuned)).body, tuned);
  assert.deepEqual((await client.get("/api/weapon")).body, tuned);
  const { weapons } = weaponsReply.parse(
    (await client.get("/api/weapons")).body,
  );
  assert.deepEqual(weapons.map(({ name }) => name), ["雷", "First"]);
  assert.deepEqual((await app.client().get("/api/weapon")).body, DEFAULT);
});

Deno.test("a bad weapon names its fault", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const put = (shot: unknown, name = "W") =>
    client.put("/api/weapon", { name, shot });
  assertRefused(await put({}, " "), 400, "invalid_request", /^name/);
  assertRefused(await put([]), 400, "invalid_request", /^shot/);
  assertRefused(await put({ pitch: 301 }), 400, "invalid_request", /pitch/);
  assertRefused(
    await put({ class: "cannon" }),
    400,
    "invalid_request",
    /class/,
  );
  assertRefused(
    await put({ note: "x".repeat(4096) }),
    413,
    "too_large",
    /4 KB/,
  );
  assert.deepEqual((await client.get("/api/weapons")).body, { weapons: [] });
});

Deno.test("of 65 saves at once, 60 are kept", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const replies = await Promise.all(
    Array.from({ length: 65 }, () => client.put("/api/weapon", DEFAULT)),
  );
  assert.equal(replies.filter(({ status }) => status === 429).length, 5);
  assert.equal((await client.get("/api/weapons")).body.weapons.length, 60);
});

Deno.test("removing a weapon takes every save of it, and gives the room back", async () => {
  await using app = await createTestApp();
  const [client, other] = [
    await app.signIn(),
    await app.signIn("b@example.com"),
  ];
  const [quiet, loud] = [20, 90].map((vol) => ({ name: "Pop", shot: { vol } }));
  const used = async () =>
    (await client.get("/api/me")).body.storage.used_bytes;
  const volumes = async (who) =>
    (await who.get("/api/weapons")).body.weapons.map(({ shot }) => shot.vol);
  await other.put("/api/weapon", loud);
  await client.put("/api/weapon", quiet);
  const before = await used();
  for (let i = 0; i < 11; i++) await client.put("/api/weapon", loud);

  for (const _attempt of ["first", "sent again"]) {
    assert.equal((await client.post("/api/weapons/remove", loud)).status, 200);
    assert.deepEqual(await volumes(client), [20]);
    assert.equal(await used(), before);
  }
  assert.equal((await client.get("/api/weapon")).body.shot.vol, 20);
  assert.deepEqual(await volumes(other), [90]);
});
