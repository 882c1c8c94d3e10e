import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Disk, LOW_BYTES } from "@/lib/server/store/file/disk.ts";
import { FileStore } from "@/lib/server/store/file/store.ts";
import { host } from "@/lib/server/store/host.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const FULL = new TypeError("database or disk is full");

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
  assert(!disk.makeRoomAfter(FULL), "the reserve is kept while there is room");
});

Deno.test("when something else fills the disk, the reserve lets a deletion through", async () => {
  using folder = temporaryFolder();
  const reserve = `${folder.path}/site.db.reserve`;
  let free = LOW_BYTES;
  const { open } = host;
  let real, disk;
  host.open = async (path) => real = await open(path);
  const store = await FileStore.open(
    `${folder.path}/site.db`,
    (path) => disk = new Disk(path, () => free),
  ).finally(() => host.open = open);
  const kv = new Kv(store);
  await kv.atomic().set(["a"], Uint8Array.of(1)).commit();

  free = 0;
  const atomic = real.atomic.bind(real);
  const refuse = () => Promise.reject(FULL);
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
