import { redeemPairing } from "@/lib/server/access/pairing.ts";
import { withSignIn } from "@/lib/server/access/sign_in.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    const user = await redeemPairing(services, req);
    const response = Response.json({ ok: user !== undefined });
    return user ? withSignIn(response, services, req, user) : response;
  },
});
