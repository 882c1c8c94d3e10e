import { optionsToSignIn } from "@/lib/server/access/passkeys.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ state: { services, ip } }) {
    return Response.json(await optionsToSignIn(services, ip));
  },
});
