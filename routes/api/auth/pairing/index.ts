import { claimPairing, PAIRING_COOKIE } from "@/lib/server/access/pairing.ts";
import { claimRequest } from "@/lib/server/access/schemas.ts";
import { withCookie } from "@/lib/server/http/cookies.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services, ip } }) {
    const { code } = await readJson(req, claimRequest, SMALL_REQUEST_BYTES);
    const { cookie, ...shown } = await claimPairing(services, req, {
      code,
      ip,
    });
    return withCookie(
      Response.json(shown),
      services.settings,
      PAIRING_COOKIE,
      cookie,
    );
  },
});
