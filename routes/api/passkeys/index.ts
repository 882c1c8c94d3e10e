import { addPasskey, listPasskeys } from "@/lib/server/access/passkeys.ts";
import { newPasskey } from "@/lib/server/access/schemas.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = requireSender(req, state);
    return Response.json({
      passkeys: await listPasskeys(state.services, user),
    });
  },

  async POST({ req, state }) {
    const user = requireSender(req, state);
    const made = await readJson(req, newPasskey, SMALL_REQUEST_BYTES);
    return Response.json(await addPasskey(state.services, req, user, made));
  },
});
