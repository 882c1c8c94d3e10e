import { eraseUser } from "@/lib/server/accounts/erase.ts";
import { loginResponse } from "@/lib/server/accounts/logins.ts";
import { isOwner, requireSender } from "@/lib/server/accounts/users.ts";
import { lastObservation } from "@/lib/server/records/read.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state: { services, user } }) {
    if (!user) return Response.json({ user });
    const { id, email } = user;
    return Response.json({
      user: { id, email, is_owner: isOwner(services.settings, user) },
      reflection_model: services.settings.reflectionModel !== undefined,
      last_observation: await lastObservation(services, id),
    });
  },

  async DELETE({ req, state }) {
    await eraseUser(state.services, requireSender(req, state));
    return loginResponse(state.services.settings, null);
  },
});
