import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { feedbackPage } from "@/lib/server/ops/feedback.ts";
import { sweep } from "@/lib/server/sweep.ts";
import { MORNING } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy } from "@/tests/support/database.ts";

Deno.test("feedback is erased after 90 days, and its count follows", async () => {
  await using app = await createTestApp({ now: MORNING });
  for (const [content, days] of [["Old", 2], ["Newer", 89]]) {
    await app.client().post("/api/feedback", { content });
    app.clock.advance(days * DAY_MS);
  }
  await Promise.all([sweep(app.services), sweep(app.services)]);
  const left = await feedbackPage(app.services);
  assert.deepEqual(left.map(({ content }) => content), ["Newer"]);
  await assertHealthy(app.services);
});
