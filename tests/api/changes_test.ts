import assert from "node:assert/strict";
import { KEPT_CHANGES } from "@/lib/server/accounts/change_log.ts";
import { AuthorWrite } from "@/lib/server/accounts/write.ts";
import { changesReply } from "@/lib/server/feed/schemas.ts";
import { logRequests } from "@/lib/server/http/request_log.ts";
import { saveReflection } from "@/lib/server/records/change.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { createTestApp } from "../support/app.ts";
import { backupFile, backupOf, entriesOf } from "../support/backups.ts";
import {
  allEntries,
  assertHealthy,
  keysIn,
  putEntries,
  tripsOf,
} from "../support/database.ts";
import { convert, quickKey, turnOn } from "../support/encryption.ts";
import { Follower } from "../support/follower.ts";
import {
  assertRefused,
  noise,
  NOON,
  sentRecord,
  storeRecords,
  UNLIMITED,
} from "../support/records.ts";

async function following(options = {}) {
  const app = await createTestApp({ env: UNLIMITED, now: NOON, ...options });
  const client = await app.signIn();
  const follower = new Follower(client);
  await follower.catchUp();
  return {
    app,
    client,
    follower,
    [Symbol.asyncDispose]: () => app[Symbol.asyncDispose](),
  };
}

async function storeMany(client, count, fields = {}) {
  for (let first = 0; first < count; first += 100) {
    await storeRecords(
      client,
      Array.from({ length: Math.min(100, count - first) }, (_, i) => (
        {
          id: `r${first + i}`,
          created_at: NOON - (first + i) * 1000,
          ...fields,
        }
      )),
    );
  }
}

const idsOf = (changes) =>
  changes.filter(({ kind }) => kind === "record").map(({ id }) => id);
const tombstone = (id, generation) => ({
  kind: "record",
  id,
  is_deleted: true,
  generation,
});

/** A reader that followed the changes has what a new reader's walk gives. */
async function assertSameAsWalk(client, follower) {
  const walker = new Follower(client);
  await Promise.all([walker.catchUp(), follower.catchUp()]);
  assert.deepEqual(follower.latest, walker.latest);
}

Deno.test("a walk gives weapons, names and tombstones, then records newest first", async () => {
  await using site = await following();
  const { client } = site;
  await storeMany(client, 300);
  await client.delete("/api/sessions/r299");
  await client.put("/api/pieces/r5", { title: "Rain" });
  const walker = new Follower(client);

  const first = await walker.page();
  changesReply.parse(first);
  assert.deepEqual(first.changes.slice(0, 3), [
    { kind: "weapons", weapons: [] },
    {
      kind: "piece",
      id: "r5",
      piece: { title: "Rain", goal_words: null, named_at: NOON },
    },
    tombstone("r299", 0),
  ]);
  assert.deepEqual(
    first.changes[3].record,
    (await client.get("/api/sessions/r0")).body,
  );
  const { last_observation: _, ...me } = (await client.get("/api/me")).body;
  assert.deepEqual(first.me, me);
  assert.deepEqual(
    [
      first.changes.length,
      first.is_from_start,
      first.has_more,
      first.total_records,
    ],
    [33, true, true, 299],
  );

  // What happens during the walk comes ahead of it.
  await storeRecords(client, [{ id: "new" }]);
  await client.delete("/api/sessions/r298");
  const second = await walker.page();
  assert.deepEqual(idsOf(second.changes).slice(0, 3), ["new", "r298", "r30"]);
  assert.equal(second.is_from_start, false);
  assert.equal(idsOf(await walker.catchUp()).at(-1), "r297");
  assert.equal(walker.latest.size, 303);
  await assertSameAsWalk(client, site.follower);
});

Deno.test("long texts end a page early, in a walk and in the log", async () => {
  await using site = await following();
  for (const id of "abcde") {
    await storeRecords(site.client, [{ id, text: noise(800_000, id) }]);
  }
  for (const reader of [site.follower, new Follower(site.client)]) {
    const { changes, has_more } = await reader.page();
    assert.deepEqual([idsOf(changes).length, has_more], [2, true]);
    assert.equal(idsOf(await reader.catchUp()).length, 3);
  }
});

Deno.test("every write appears, with its latest value", async () => {
  const reading = { title: "A reading", markdown: "Of a kettle.", model: "m" };
  await using site = await following();
  const { app, client, follower } = site;
  const weapon = { name: "Pop", shot: {} };
  const { id: author } = (await client.get("/api/me")).body.user;
  let key;
  const writes = [
    [() => client.post("/api/session", sentRecord({ id: "a" })), "a"],
    [
      () => storeRecords(client, [{ id: "b", piece_id: "a" }, { id: "c" }]),
      "b c",
    ],
    [() => client.post("/api/sessions/a/observation", { text: "Calm." }), "a"],
    [() => saveReflection(app.services, author, "b", reading), "b"],
    [
      () => client.post("/api/session", sentRecord({ id: "c", generation: 2 })),
      "c",
    ],
    [() => client.put("/api/pieces/a", { title: "Tea" }), "piece"],
    [() => client.put("/api/weapon", weapon), "weapons"],
    [() => client.post("/api/weapons/remove", weapon), "weapons"],
    [async () => key = await turnOn(client), "piece a b c"],
    [
      () => client.delete("/api/encryption").then(() => convert(client, key)),
      "piece a b c",
    ],
    [() => client.delete("/api/sessions/a"), "a"],
    [() => client.delete("/api/sessions/b"), "piece b"],
  ];
  for (const [write, expected] of writes) {
    await write();
    const changes = await follower.catchUp();
    assert.equal(
      changes.map(({ kind, id }) => kind === "record" ? id : kind).join(" "),
      expected,
    );
    for (const { id, record } of changes.filter(({ record }) => record)) {
      assert.deepEqual(record, (await client.get(`/api/sessions/${id}`)).body);
    }
    await assertSameAsWalk(client, follower);
  }
  assert.equal(follower.latest.get("record/c").record.generation, 2);
  assert.deepEqual(follower.latest.get("piece/a").piece, {
    title: null,
    goal_words: null,
    named_at: NOON + 1,
  });
  await assertHealthy(app.services);
});

Deno.test("a commit that lands late is not passed over", async () => {
  await using site = await following();
  const { app, client, follower } = site;
  const { store } = app.services.kv;
  const [reached, released] = [
    Promise.withResolvers(),
    Promise.withResolvers(),
  ];
  const slowStore = {
    maxChecks: store.maxChecks,
    resendsForMs: 0,
    isNearlyFull: () => false,
    get: (keys) => store.get(keys),
    list: (range, options) => store.list(range, options),
    close: () => Promise.resolve(),
    async commit(commit) {
      reached.resolve();
      await released.promise;
      return store.commit(commit);
    },
  };
  await storeRecords(client, [{ id: "late" }]);
  await follower.catchUp();
  await using other = await createTestApp({
    env: UNLIMITED,
    now: NOON,
    overrides: { kv: new Kv(slowStore) },
  });
  const slow = other.client();
  for (const cookie of client.cookies) slow.cookies.set(...cookie);

  const late = slow.post("/api/sessions/late/observation", { text: "Slow." });
  await reached.promise;
  await client.put("/api/pieces/early", { title: "Quick" });
  assert.deepEqual((await follower.catchUp()).map(({ id }) => id), ["early"]);
  released.resolve();
  assert.equal((await late).status, 200);
  assert.equal((await follower.catchUp())[0].record.observation, "Slow.");
});

Deno.test("an answer with no news takes two trips and writes nothing", async () => {
  await using site = await following();
  await storeMany(site.client, 3);
  await site.follower.catchUp();
  const trips = await tripsOf(site.app.services.kv, async () => {
    const { changes, has_more, total_records } = await site.follower.page();
    assert.deepEqual([changes, has_more, total_records], [[], false, 3]);
  });
  assert.deepEqual(trips, ["get logins", "get feeds"]);
});

Deno.test("a tombstone beats an upload, unless its generation is higher", async () => {
  await using site = await following();
  const { app, client, follower } = site;
  const upload = (generation) =>
    client.post("/api/session", sentRecord({ id: "a", generation }));
  await upload();
  await client.delete("/api/sessions/a");
  assertRefused(await client.delete("/api/sessions/a"), 404, "not_found");
  const { status, body } = await upload();
  assert.deepEqual([status, body.code, body.generation], [410, "deleted", 0]);
  const batch = await client.post("/api/sessions", {
    sessions: [sentRecord({ id: "a" }), sentRecord()],
  });
  assert.deepEqual(batch.body.results[0], { id: "a", status, ...body });
  assert.equal(batch.body.results[1].status, 201);

  assert.equal((await upload(1)).status, 201);
  assert.equal(
    (await client.delete("/api/sessions/a?generation=0")).status,
    200,
  );
  assert.equal((await upload(3)).status, 200);
  assert.equal((await upload(2)).status, 200);
  assert.equal((await client.get("/api/sessions/a")).body.generation, 3);
  await assertSameAsWalk(client, follower);

  await client.delete("/api/sessions/a");
  await client.delete("/api/sessions/a?generation=1");
  assert.equal(
    (await client.delete("/api/sessions/never?generation=4")).status,
    200,
  );
  assert.deepEqual(await follower.catchUp(), [
    tombstone("a", 3),
    tombstone("never", 4),
  ]);
  assertRefused(
    await client.delete("/api/sessions/a?generation=-1"),
    400,
    "invalid_request",
  );
  await assertHealthy(app.services);
});

Deno.test("a note or name sent again with its time replaces only an older one", async () => {
  await using site = await following();
  const { client, follower } = site;
  await storeRecords(client, [{
    id: "a",
    observation: "First.",
    observed_at: NOON + 5,
  }]);
  const steps = [
    ["Now.", undefined, "Now.", NOON + 6],
    ["Stale.", NOON + 6, "Now.", NOON + 6],
    ["Lost.", NOON + 50, "Lost.", NOON + 50],
    ["", undefined, undefined, NOON + 51],
    ["Lost.", NOON + 50, undefined, NOON + 51],
  ];
  await client.put("/api/pieces/p", { title: "First.", named_at: NOON + 5 });
  for (const [text, at, expected, expectedAt] of steps) {
    const replies = [
      await client.post("/api/sessions/a/observation", {
        text,
        observed_at: at,
      }),
      await client.put("/api/pieces/p", { title: text, named_at: at }),
    ];
    assert.deepEqual(replies.map(({ status }) => status), [200, 200]);
    await assertSameAsWalk(client, follower);
    const { record } = follower.latest.get("record/a");
    const { piece } = follower.latest.get("piece/p");
    assert.deepEqual([record.observation, record.observed_at], [
      expected,
      expectedAt,
    ]);
    assert.deepEqual([piece.title, piece.named_at], [
      expected ?? null,
      expectedAt,
    ]);
  }
});

Deno.test("a restore begins a new epoch, and keeps the tombstones", async () => {
  await using site = await following();
  const { app, client, follower } = site;
  await storeMany(client, 2);
  await client.delete("/api/sessions/r1");
  await using file = await backupFile(
    await backupOf(await entriesOf(app.services)),
  );
  await storeRecords(client, [{ id: "lost" }]);
  const before = await follower.page();
  const report = { progress() {}, problem: assert.fail };
  await restoreBackup(app.services, await checkBackup(file), {
    force: true,
    report,
  });
  const after = await follower.page();
  assert.notEqual(after.epoch, before.epoch);
  assert.equal(after.now, NOON);
  assert.equal(after.is_from_start, true);
  assert.deepEqual(idsOf(after.changes), ["r1", "r0"]);
  assert.deepEqual(after.changes[1], tombstone("r1", 0));
});

Deno.test("a file put back by hand starts its readers over, however much is written since", async () => {
  await using site = await following();
  const { app: { services: { kv } }, client, follower } = site;
  await storeRecords(client, [{ id: "kept" }]);
  const copy = await allEntries(kv);
  await storeRecords(client, [{ id: "lost" }]);
  const { cursor } = await follower.page();
  await kv.deleteAll([]);
  await putEntries(kv, copy);
  for (const id of ["behind", "level", "ahead"]) {
    follower.cursor = cursor;
    assert.equal((await follower.page()).is_from_start, true, id);
    await storeRecords(client, [{ id }]);
  }
});

Deno.test("a reader that the log has overtaken starts over", async () => {
  await using site = await following();
  const { app: { services }, client, follower } = site;
  const { id } = (await client.get("/api/me")).body.user;
  await storeRecords(client, [{ id: "a" }]);
  for (let count = 0; count < KEPT_CHANGES; count += 500) {
    const write = await AuthorWrite.begin(services, id);
    for (let i = 0; i < 500; i++) write.announce({ kind: "weapons" });
    await write.commit();
  }
  assert.equal((await keysIn(services.kv, "changes")).length, KEPT_CHANGES);
  const { is_from_start, changes } = await follower.page();
  assert.deepEqual([is_from_start, idsOf(changes)], [true, ["a"]]);
});

Deno.test("an account from before the feed needs no step", async () => {
  await using site = await following();
  const { app, client } = site;
  await storeMany(client, 40);
  for (const family of ["feeds", "changes"]) {
    await app.services.kv.deleteAll([family]);
  }
  const follower = new Follower(client);
  assert.equal(idsOf(await follower.catchUp()).length, 40);
  await client.delete("/api/sessions/r7");
  assert.deepEqual(await follower.catchUp(), [tombstone("r7", 0)]);
});

Deno.test("the feed is its writer's alone, and goes with the account", async () => {
  await using site = await following();
  const { app, client, follower } = site;
  await storeMany(client, 2);
  await client.delete("/api/sessions/r1");
  const stranger = new Follower(await app.signIn("other@example.com"));
  stranger.cursor = follower.cursor;
  const { is_from_start, changes } = await stranger.page();
  assert.deepEqual([is_from_start, idsOf(changes)], [true, []]);

  assertRefused(await app.client().get("/api/changes"), 401, "unauthorized");
  assertRefused(
    await client.get("/api/changes", { "X-Firewriter-User": "x" }),
    409,
    "wrong_account",
  );
  for (const cursor of ["x", "e30", follower.cursor.slice(0, -4)]) {
    assertRefused(
      await client.get(`/api/changes?cursor=${cursor}`),
      400,
      "invalid_request",
      /^cursor/,
    );
  }
  assert.equal(
    (await client.get("/api/changes")).headers.get("Cache-Control"),
    "no-store",
  );
  await client.delete("/api/me");
  for (const family of ["changes", "tombstones"]) {
    assert.deepEqual(await keysIn(app.services.kv, family), []);
  }
});

Deno.test("a device gives back the keys that a restore lost", async () => {
  await using site = await following();
  const [first, lost, last] = await Promise.all(
    [1, 2, 3].map(async () => (await quickKey()).wrapped),
  );
  await site.client.put("/api/encryption", first);
  const keysAfter = async (request) => {
    await site.client.put("/api/encryption", request);
    const { recipient, earlier_keys } =
      (await site.follower.page()).me.encryption;
    return [recipient, earlier_keys];
  };
  assert.deepEqual(
    await keysAfter({ ...first, earlier_keys: [lost, lost, first] }),
    [first.recipient, [lost]],
  );
  assert.deepEqual(
    await keysAfter({
      ...last,
      replaces: first.recipient,
      earlier_keys: [lost, first],
    }),
    [last.recipient, [first, lost]],
  );
});

Deno.test("a device with no login can learn whether the server still has everything", async () => {
  await using site = await following();
  const { app, client, follower } = site;
  const copy = await allEntries(app.services.kv);
  await storeRecords(client, [{ id: "a" }]);
  const { cursor, me } = await follower.page();
  const check = async (author, cursor) =>
    (await app.client().get(
      `/api/changes/check?author=${author}&cursor=${cursor}`,
    )).body.has_everything;
  await storeRecords(client, [{ id: "b" }]);
  assert.equal(await check(me.user.id, cursor), true);
  assert.equal(await check(me.user.id, "x"), false);
  assert.equal(await check("someone", cursor), false);

  await app.services.kv.deleteAll([]);
  await putEntries(app.services.kv, copy);
  await storeRecords(client, [{ id: "c" }, { id: "d" }]);
  assert.equal(await check(me.user.id, cursor), false);
  await client.delete("/api/me");
  assert.equal(await check(me.user.id, cursor), true);
});

Deno.test("asking for changes fills no log, unless it is refused", async () => {
  await using site = await following();
  const lines = [];
  const handle = logRequests((req) => site.app.handle(req), {
    info: (line) => lines.push(line),
  });
  for (const Cookie of [site.client.cookieHeader, ""]) {
    await (await handle(
      new Request(`${site.app.url}/api/changes`, { headers: { Cookie } }),
    )).bytes();
  }
  assert.match(lines.join("\n"), /^[^\n]* GET \/api\/changes 401 \d+ms$/);
});
