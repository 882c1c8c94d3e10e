import { optionsToAdd } from "@/lib/server/access/passkeys.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state }) {
    const user = requireSender(req, state);
    return Response.json(await optionsToAdd(state.services, user, state.ip));
  },
});
