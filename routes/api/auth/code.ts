import { codeRequest } from "@/lib/server/accounts/schemas.ts";
import { redeemCode, withSignIn } from "@/lib/server/access/sign_in.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    const { code } = await readJson(req, codeRequest, SMALL_REQUEST_BYTES);
    const user = await redeemCode(services, req, code);
    return withSignIn(Response.json({ ok: true }), services, req, user);
  },
});
