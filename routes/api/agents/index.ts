import { requireSender } from "@/lib/server/accounts/users.ts";
import { linkRequest } from "@/lib/server/agents/api/requests.ts";
import { linkAgent, linkedAgents } from "@/lib/server/agents/identity/links.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const user = requireSender(req, state);
    return Response.json({
      agents: await linkedAgents(state.services, user.id),
    });
  },

  async POST({ req, state }) {
    const user = requireSender(req, state);
    const { api_key } = await readJson(req, linkRequest, SMALL_REQUEST_BYTES);
    return Response.json(await linkAgent(state.services, user.id, api_key));
  },
});
