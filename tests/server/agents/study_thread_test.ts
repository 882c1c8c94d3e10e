import assert from "node:assert/strict";
import { study } from "@/lib/server/agents/anky/study.ts";
import { StudyThread } from "@/lib/server/agents/anky/study_thread.ts";
import { generatedProse } from "@/tests/support/samples.ts";

const materialOf = (text) => ({
  record: { id: "run", text, duration_seconds: 480 },
  prompt: "A key",
  lastObservation: null,
  earlier: [],
});

Deno.test("the thread gives each run its own study, and outlives a fault", async () => {
  const thread = new StudyThread();
  thread.enable(new URL("../../../_fresh/", import.meta.url));
  const materials = [9000, 5000, 20_000].map((n) =>
    materialOf(generatedProse(n))
  );
  await assert.rejects(thread.study({ ...materials[0], earlier: [null] }));
  assert.deepEqual(
    await Promise.all(materials.map((material) => thread.study(material))),
    materials.map(study),
  );
  thread.stop();
});
