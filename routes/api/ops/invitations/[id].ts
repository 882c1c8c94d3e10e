import { withdrawInvitation } from "@/lib/server/access/invitations.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ params, state }) {
    await withdrawInvitation(state.services, params.id);
    return Response.json({ ok: true });
  },
});
