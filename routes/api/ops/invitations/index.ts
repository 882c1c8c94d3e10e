import { invite, listInvitations } from "@/lib/server/access/invitations.ts";
import { invitationRequest } from "@/lib/server/access/schemas.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state: { services } }) {
    return Response.json({ invitations: await listInvitations(services) });
  },

  async POST({ req, state: { services } }) {
    const wanted = await readJson(req, invitationRequest, SMALL_REQUEST_BYTES);
    return Response.json(await invite(services, wanted));
  },
});
