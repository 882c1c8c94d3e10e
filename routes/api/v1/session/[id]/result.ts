import { apiKeyOf } from "@/lib/server/agents/api/requests.ts";
import { readResult } from "@/lib/server/agents/api/runs.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state: { services } }) {
    return Response.json(await readResult(services, apiKeyOf(req), params.id));
  },
});
