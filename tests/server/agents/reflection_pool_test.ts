import assert from "node:assert/strict";
import { reflect } from "@/lib/reflection/mod.ts";
import { ReflectionPool } from "@/lib/server/model/reflection_pool.ts";
import { generatedProse } from "@/tests/support/samples.ts";

const recordOf = (text) => ({ id: "run", text, duration_seconds: 480 });
const OPTIONS = { isPublic: true, prompt: "A key" };

Deno.test("the pool gives each run its own reflection, and outlives a fault", async () => {
  const pool = new ReflectionPool();
  pool.useThreads(new URL("../../../_fresh/", import.meta.url));
  const records = [9000, 5000, 20_000].map((n) => recordOf(generatedProse(n)));
  await assert.rejects(pool.reflect(records[0], { earlier: [null] }));
  assert.deepEqual(
    await Promise.all(records.map((record) => pool.reflect(record, OPTIONS))),
    JSON.parse(JSON.stringify(records.map((it) => reflect(it, OPTIONS)))),
  );
  await pool.stop();
});
