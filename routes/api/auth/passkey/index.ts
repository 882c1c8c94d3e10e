import { verifyPasskey } from "@/lib/server/access/passkeys.ts";
import { passkeyAnswer } from "@/lib/server/access/schemas.ts";
import { withSignIn } from "@/lib/server/access/sign_in.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    const answer = await readJson(req, passkeyAnswer, SMALL_REQUEST_BYTES);
    const user = await verifyPasskey(services, answer);
    return withSignIn(Response.json({ ok: true }), services, req, user);
  },
});
