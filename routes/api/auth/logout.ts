import { endLogin, signedOutResponse } from "@/lib/server/access/logins.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    await endLogin(services, req);
    return signedOutResponse(services.settings);
  },
});
