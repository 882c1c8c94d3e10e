import { startPairing } from "@/lib/server/access/pairing.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state }) {
    const user = requireSender(req, state);
    return Response.json(await startPairing(state.services, user));
  },
});
