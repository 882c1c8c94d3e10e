import { apiKeyOf } from "@/lib/server/agents/api/requests.ts";
import { eraseAgent } from "@/lib/server/agents/jobs/erasure.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ req, state: { services } }) {
    await eraseAgent(services, apiKeyOf(req));
    return Response.json({ ok: true });
  },
});
