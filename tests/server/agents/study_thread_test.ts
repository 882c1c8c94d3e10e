import assert from "node:assert/strict";
import { reflect } from "@/lib/reflection/mod.ts";
import { StudyThread } from "@/lib/server/agents/anky/study_thread.ts";
import { generatedProse } from "@/tests/support/samples.ts";

const recordOf = (text) => ({ id: "run", text, duration_seconds: 480 });
const OPTIONS = { isPublic: true, prompt: "A key" };

Deno.test("the thread gives each run its own reflection, and outlives a fault", async () => {
  const thread = new StudyThread();
  thread.enable(new URL("../../../_fresh/", import.meta.url));
  const records = [9000, 5000, 20_000].map((n) => recordOf(generatedProse(n)));
  await assert.rejects(thread.reflect(records[0], { earlier: [null] }));
  assert.deepEqual(
    await Promise.all(records.map((record) => thread.reflect(record, OPTIONS))),
    records.map((record) => reflect(record, OPTIONS)),
  );
  thread.stop();
});
