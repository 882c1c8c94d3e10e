import { requireSender } from "@/lib/server/accounts/users.ts";
import { listPieces } from "@/lib/server/records/pieces.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = requireSender(req, state);
    return Response.json({ pieces: await listPieces(state.services, user.id) });
  },
});
