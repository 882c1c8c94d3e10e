import { listDevices } from "@/lib/server/access/logins.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = requireSender(req, state);
    return Response.json({
      devices: await listDevices(state.services, req, user),
    });
  },
});
