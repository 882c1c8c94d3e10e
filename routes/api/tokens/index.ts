import { listCredentials } from "@/lib/server/access/credentials.ts";
import { tokenRequest } from "@/lib/server/access/schemas.ts";
import { createToken } from "@/lib/server/access/tokens.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = requireSender(req, state);
    const tokens = await listCredentials(state.services, user, "tokens");
    return Response.json({ tokens });
  },

  async POST({ req, state }) {
    const user = requireSender(req, state);
    const wanted = await readJson(req, tokenRequest, SMALL_REQUEST_BYTES);
    return Response.json(await createToken(state.services, user, wanted));
  },
});
