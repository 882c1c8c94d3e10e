import { endAllLogins, signedOutResponse } from "@/lib/server/access/logins.ts";
import { requireUser } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ state }) {
    await endAllLogins(state.services, requireUser(state));
    return signedOutResponse(state.services.settings);
  },
});
