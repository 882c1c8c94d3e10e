import { requireSender } from "@/lib/server/accounts/users.ts";
import { unlinkAgent } from "@/lib/server/agents/identity/links.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ req, params, state }) {
    await unlinkAgent(state.services, requireSender(req, state).id, params.id);
    return Response.json({ ok: true });
  },
});
