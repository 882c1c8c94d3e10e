import { apiKeyOf } from "@/lib/server/agents/api/requests.ts";
import { requireCredential } from "@/lib/server/agents/identity/identity.ts";
import { eraseAgent } from "@/lib/server/agents/jobs/erasure.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ req, state: { services } }) {
    const { id } = await requireCredential(services, apiKeyOf(req));
    await eraseAgent(services, id);
    return Response.json({ ok: true });
  },
});
