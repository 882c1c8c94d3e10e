import { requireUser } from "@/lib/server/accounts/users.ts";
import { eraseAuthor } from "@/lib/server/ops/space.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ params, state }) {
    await eraseAuthor(state.services, requireUser(state), params.id);
    return Response.json({ ok: true });
  },
});
