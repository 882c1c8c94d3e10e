import { eraseUser } from "@/lib/server/whole_account/erase.ts";
import { signedOutResponse } from "@/lib/server/access/logins.ts";
import { describeAccount, saveDay } from "@/lib/server/whole_account/me.ts";
import { meRequest } from "@/lib/server/whole_account/schemas.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state: { services, user } }) {
    return Response.json(
      user ? await describeAccount(services, user) : { user },
    );
  },

  async PUT({ req, state }) {
    const { id } = requireSender(req, state);
    const sent = await readJson(req, meRequest, SMALL_REQUEST_BYTES);
    const user = await saveDay(state.services, id, sent);
    return Response.json(await describeAccount(state.services, user));
  },

  async DELETE({ req, state }) {
    await eraseUser(state.services, requireSender(req, state), "by its writer");
    return signedOutResponse(state.services.settings);
  },
});
