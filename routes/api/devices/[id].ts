import { removeCredential } from "@/lib/server/access/credentials.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ req, params, state }) {
    const user = requireSender(req, state);
    await removeCredential(state.services, user, "logins", params.id);
    return Response.json({ ok: true });
  },
});
