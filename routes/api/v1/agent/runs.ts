import { apiKeyOf, runsQuery } from "@/lib/server/agents/api/requests.ts";
import { listRuns } from "@/lib/server/agents/api/runs.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, state: { services } }) {
    const query = readQuery(url, runsQuery);
    return Response.json(await listRuns(services, apiKeyOf(req), query));
  },
});
