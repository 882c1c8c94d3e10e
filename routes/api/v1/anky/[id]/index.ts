import { viewAnky } from "@/lib/server/agents/api/ankys.ts";
import { apiKeyOf } from "@/lib/server/agents/api/requests.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state: { services } }) {
    const { anky } = await viewAnky(services, params.id, apiKeyOf(req));
    return Response.json(anky);
  },
});
