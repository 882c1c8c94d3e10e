/** What every `Store` must do. `tests/pairs` runs it on each runtime and store. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { openKv } from "@/lib/server/store/open.ts";
import { emptyDatabase } from "@/tests/support/database.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const bytes = (...values) => Uint8Array.from(values);
const set = (key, value = bytes(1), expireIn = undefined) => ({
  type: "set",
  key,
  value,
  expireIn,
});
const sum = (key, amount) => ({ type: "sum", key, amount });
const remove = (key) => ({ type: "delete", key });

function storeTest(name, fn) {
  Deno.test(`a store ${name}`, async () => {
    using folder = temporaryFolder();
    const path = await emptyDatabase(`${folder.path}/test.db`);
    const site = {
      kv: await openKv(path),
      async reopen() {
        await site.kv.close();
        site.kv = await openKv(path);
      },
      write: (...writes) => site.kv.store.commit({ checks: [], writes }),
      read: async (key) => (await site.kv.store.get([key]))[0],
      keys: async (range, { limit = 1000, reverse = false } = {}) =>
        (await site.kv.store.list(range, { limit, reverse })).map(({ key }) =>
          key
        ),
    };
    await fn(site).finally(() => site.kv.close());
  });
}

storeTest("gives back what was written, in the order asked", async (site) => {
  const large = Uint8Array.from({ length: 65_536 }, (_, i) => i * 7);
  const stamp = await site.write(
    set(["large"], large),
    set(["empty"], bytes()),
  );
  await site.reopen();
  const absent = Array.from({ length: 25 }, (_, i) => ["absent", i]);
  assert.deepEqual(
    await site.kv.store.get([["empty"], ...absent, ["large"], ["empty"]]),
    [
      { key: ["empty"], value: bytes(), versionstamp: stamp },
      ...absent.map((key) => ({ key, value: null, versionstamp: null })),
      { key: ["large"], value: large, versionstamp: stamp },
      { key: ["empty"], value: bytes(), versionstamp: stamp },
    ],
  );
});

function compareKeys(a, b) {
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    const [x, y] = [a[i], b[i]];
    if (typeof x !== typeof y) return typeof x === "string" ? -1 : 1;
    const order = typeof x === "string"
      ? Buffer.compare(Buffer.from(x), Buffer.from(y))
      : x - y;
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

storeTest(
  "sorts strings by their UTF-8, then numbers by size",
  async (site) => {
    const part = fc.oneof(
      fc.string({
        unit: fc.constantFrom(
          "\0",
          "\x01",
          "a",
          "ÿ",
          "\uFFFF",
          "🔥",
          "\\",
          '"',
        ),
        maxLength: 3,
      }),
      fc.integer({ min: -2, max: 2 }),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n || 0),
    );
    const sample = fc.sample(fc.array(part, { minLength: 1, maxLength: 3 }), {
      seed: 1,
      numRuns: 400,
    });
    const keys = [
      ...new Map(sample.map((key) => [JSON.stringify(key), key])).values(),
    ];
    await site.write(...keys.map((key) => set(key)));
    keys.sort(compareKeys);
    for (const reverse of [false, true]) {
      const pages = await Array.fromAsync(
        site.kv.pages({ prefix: [] }, { reverse, pageSize: 7 }),
      );
      assert.deepEqual(
        pages.flat().map(({ key }) => key),
        reverse ? keys.toReversed() : keys,
      );
    }
  },
);

storeTest("lists what extends a prefix, between its bounds", async (site) => {
  const inside = [1, 2, 3, 4].map((n) => ["a", n]);
  await site.write(
    ...[["a"], ["a\0"], ["ab", 1], ...inside].map((key) => set(key)),
  );
  const [prefix, start, end] = [["a"], ["a", 2], ["a", 4]];
  const found = await Promise.all([
    site.keys({ prefix }),
    site.keys({ prefix, start }),
    site.keys({ prefix, end }),
    site.read(["a"]).then(({ value }) => value),
    site.keys({ prefix, start, end }),
    site.keys({ prefix, start, end: start }),
    site.keys({ prefix }, { limit: 1 }),
    site.keys({ prefix, end }, { limit: 2, reverse: true }),
  ]);
  assert.deepEqual(found, [
    inside,
    inside.slice(1),
    inside.slice(0, 3),
    bytes(1),
    inside.slice(1, 3),
    [],
    [inside[0]],
    [inside[2], inside[1]],
  ]);
});

storeTest("commits all or nothing, by its checks", async (site) => {
  const commit = (checks, ...writes) =>
    site.kv.store.commit({ checks, writes });
  const absent = await site.read(["a"]);
  assert(await commit([absent], set(["a"])));
  const first = await site.read(["a"]);
  assert.equal(
    await commit([first, absent], set(["b"]), sum(["n"], 1n), remove(["a"])),
    null,
  );
  assert.deepEqual(await site.keys({ prefix: [] }), [["a"]]);
  await site.write(remove(["a"]));
  assert.equal(await commit([first]), null);
  await site.write(set(["a"]));
  assert.equal(await commit([first]), null, "the same bytes are a new version");
  assert(await commit([await site.read(["a"])]));
});

storeTest("makes a commit's writes in order", async (site) => {
  await site.write(sum(["reset"], 5n));
  await site.write(
    ...[set(["kept"]), remove(["kept"]), set(["kept"], bytes(2))],
    ...[set(["gone"]), remove(["gone"])],
    ...[
      sum(["reset"], 1n),
      remove(["reset"]),
      sum(["reset"], 2n),
      sum(["reset"], -7n),
    ],
  );
  const rows = await site.kv.store.get([["kept"], ["gone"], ["reset"]]);
  assert.deepEqual(rows.map(({ value }) => value), [bytes(2), null, -5n]);
});

storeTest("lets one of many racers win, and loses no sum", async (site) => {
  for (let round = 0; round < 20; round++) {
    // Every other round races for a key that is absent.
    const key = ["prize", round >> 1];
    const seen = await site.read(key);
    const stamps = await Promise.all(Array.from({ length: 8 }, (_, i) => {
      const sums = [sum(["x"], 1n), sum(["y"], 1n)];
      return Promise.all([
        site.kv.store.commit({ checks: [seen], writes: [set(key, bytes(i))] }),
        site.write(...i % 2 ? sums : sums.toReversed()),
      ]).then(([stamp]) => stamp);
    }));
    assert.equal(stamps.filter(Boolean).length, 1);
    assert.deepEqual(
      (await site.read(key)).value,
      bytes(stamps.findIndex(Boolean)),
    );
  }
  assert.equal((await site.read(["x"])).value, 160n);
});

storeTest("takes the largest commit that it promises to", async (site) => {
  const { store } = site.kv;
  const checks = Array.from(
    { length: store.maxChecks },
    (_, i) => ({ key: ["c", i], versionstamp: null }),
  );
  const writes = Array.from(
    { length: 1000 },
    (_, i) => set(["w", i], new Uint8Array(750)),
  );
  assert(await store.commit({ checks, writes }));
  assert.equal((await site.keys({ prefix: ["w"] })).length, 1000);
});

storeTest("drops what has expired, and nothing else", async (site) => {
  await site.write(
    set(["renewed"], bytes(1), 60_000),
    set(["later"], bytes(1), 3_600_000),
  );
  await site.write(set(["renewed"]), set(["brief"], bytes(1), 1));
  // A store looks for expired keys when it opens, and then only now and then.
  while ((await site.read(["brief"])).value) {
    await site.reopen();
    await site.read(["brief"]);
    await sleep(20);
  }
  assert.deepEqual(await site.keys({ prefix: [] }), [["later"], ["renewed"]]);
});
