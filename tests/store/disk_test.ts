import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { DenoKvStore } from "@/lib/server/store/deno_kv.ts";
import { Disk, LOW_BYTES } from "@/lib/server/store/file/disk.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

Deno.test("a disk is known to be low before it is full, and to have room again", () => {
  using folder = temporaryFolder();
  let [free, now] = [LOW_BYTES, performance.now()];
  const disk = new Disk(`${folder.path}/site.db`, () => free);
  const isLowWith = (bytes) => (free = bytes, disk.isLow(now += 60_000));
  assert.deepEqual([LOW_BYTES, LOW_BYTES - 1, 2 * LOW_BYTES].map(isLowWith), [
    false,
    true,
    false,
  ]);
  assert(!disk.makeRoom(), "the reserve is kept while there is room");
});

Deno.test("when something else fills the disk, the reserve lets a deletion through", async () => {
  using folder = temporaryFolder();
  const reserve = `${folder.path}/site.db.reserve`;
  let free = LOW_BYTES;
  const disk = new Disk(`${folder.path}/site.db`, () => free);
  const real = await Deno.openKv(":memory:");
  const kv = new Kv(new DenoKvStore(real, { disk }));
  await kv.atomic().set(["a"], Uint8Array.of(1)).commit();

  free = 0;
  const atomic = real.atomic.bind(real);
  const refuse = () =>
    Promise.reject(new TypeError("database or disk is full"));
  real.atomic = () =>
    existsSync(reserve)
      ? Object.assign(atomic(), { commit: refuse })
      : atomic();
  assert(existsSync(reserve));
  assert((await kv.atomic().delete(["a"]).commit()).ok);
  assert(kv.isNearlyFull());

  free = LOW_BYTES;
  assert(!disk.isLow(performance.now() + 60_000));
  assert(existsSync(reserve));
  await kv.close();
});
