import { signInRequest } from "@/lib/server/accounts/schemas.ts";
import { ASKER_COOKIE, requestSignIn } from "@/lib/server/access/sign_in.ts";
import { withCookie } from "@/lib/server/http/cookies.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services, ip } }) {
    const { email } = await readJson(req, signInRequest, SMALL_REQUEST_BYTES);
    const asker = await requestSignIn(services, req, { email, ip });
    const response = Response.json({ ok: true });
    return withCookie(response, services.settings, ASKER_COOKIE, asker);
  },
});
