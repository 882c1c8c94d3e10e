import {
  cancelPairing,
  confirmPairing,
  viewPairing,
} from "@/lib/server/access/pairing.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state }) {
    const user = requireSender(req, state);
    return Response.json(await viewPairing(state.services, user, params.id));
  },

  async PUT({ req, params, state }) {
    await confirmPairing(state.services, requireSender(req, state), params.id);
    return Response.json({ ok: true });
  },

  async DELETE({ req, params, state }) {
    await cancelPairing(state.services, requireSender(req, state), params.id);
    return Response.json({ ok: true });
  },
});
