import assert from "node:assert/strict";
import { createStorage } from "@/lib/storage/mod.ts";
import { randomBytes } from "@/tests/support/samples.ts";
import { memoryBackend, slowBackend } from "./support.ts";

const LARGE = "x".repeat(5000);

for (const makeBackend of [memoryBackend, slowBackend]) {
  Deno.test(`every method keeps to its own prefix (${makeBackend.name})`, async () => {
    const backend = makeBackend();
    backend.items.set("theirs", "untouched");
    const store = createStorage({ backend, keyPrefix: "app:" });
    await store.setItems({ small: { a: 1 }, large: LARGE, nothing: null });
    assert.equal(backend.items.get("app:small"), 'R{"a":1}');
    assert.deepEqual([await store.keys(), await store.length()], [[
      "small",
      "large",
      "nothing",
    ], 3]);
    assert.deepEqual(await store.getItems(["large", "absent"]), {
      large: LARGE,
      absent: null,
    });
    assert.deepEqual([
      await store.hasItem("nothing"),
      await store.hasItem("absent"),
    ], [true, false]);
    await store.removeItem("large");
    const visited = [];
    await store.forEach((value, key) => visited.push([key, value]));
    assert.deepEqual(visited, [["small", { a: 1 }]]);
    await store.clear();
    assert.deepEqual([[...backend.items.keys()], store.isSupported()], [[
      "theirs",
    ], true]);
  });

  Deno.test(`calls take effect in order, awaited or not (${makeBackend.name})`, async () => {
    const backend = makeBackend();
    const [store, twin] = [
      createStorage({ backend }),
      createStorage({ backend }),
    ];
    store.setItem("key", LARGE);
    twin.setItem("key", "new");
    assert.equal(await store.getItem("key"), "new");
    store.setItem("key", LARGE);
    store.removeItem("key");
    assert.equal(await store.hasItem("key"), false);
    store.setItem("key", LARGE);
    store.clear();
    assert.deepEqual(await store.keys(), []);

    const list = [1];
    store.setItem("list", list);
    list.push(2);
    assert.deepEqual(await store.getItem("list"), [1]);
  });
}

Deno.test("200,000 random bytes round-trip", async () => {
  const store = createStorage({ backend: memoryBackend() });
  const bytes = [...randomBytes(200_000)];
  await store.setItem("noise", bytes);
  assert.ok(String(await store.getItem("noise")) === String(bytes));
});

Deno.test("a refused write keeps the old value and holds up nothing", async () => {
  const store = createStorage({ backend: memoryBackend(20) });
  await store.setItem("key", "old");
  await assert.rejects(store.setItem("key", "y".repeat(30)), {
    message: "storage full, size: 33b",
  });
  await assert.rejects(store.setItem("key", undefined), TypeError);
  await assert.rejects(
    store.setItems({ key: LARGE, other: 1 }),
    /storage full/,
  );
  assert.deepEqual(await store.getItems(["key", "other"]), {
    key: "old",
    other: 1,
  });
});

Deno.test("a corrupt item rejects when read, and skews no statistics", async () => {
  const backend = memoryBackend();
  const store = createStorage({ backend });
  assert.deepEqual(await store.getStats(), {
    totalItems: 0,
    compressedSize: 0,
    originalSize: 0,
    compressionRatio: 1,
  });
  await store.setItem("large", LARGE);
  backend.items.set("ns:broken", "GAAAA");
  await assert.rejects(store.getItem("broken"), { code: "corrupt" });
  const compressedSize = backend.items.get("ns:large").length;
  assert.deepEqual(await store.getStats(), {
    totalItems: 2,
    compressedSize,
    originalSize: 5002,
    compressionRatio: compressedSize / 5002,
  });
});
