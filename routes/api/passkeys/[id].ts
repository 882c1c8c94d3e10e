import { removeCredential } from "@/lib/server/access/credentials.ts";
import { saveUnlock } from "@/lib/server/access/passkeys.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { wrappedKey } from "@/lib/server/encryption/schemas.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async PUT({ req, params, state }) {
    const user = requireSender(req, state);
    const key = await readJson(req, wrappedKey, SMALL_REQUEST_BYTES);
    await saveUnlock(state.services, user, params.id, key);
    return Response.json({ ok: true });
  },

  async DELETE({ req, params, state }) {
    const user = requireSender(req, state);
    await removeCredential(state.services, user, "passkeys", params.id);
    return Response.json({ ok: true });
  },
});
