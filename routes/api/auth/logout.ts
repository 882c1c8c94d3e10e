import { endLogin, loginResponse } from "@/lib/server/accounts/logins.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    await endLogin(services, req);
    return loginResponse(services.settings, null);
  },
});
