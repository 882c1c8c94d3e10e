import { requireSender } from "@/lib/server/accounts/users.ts";
import { listLinkedRuns } from "@/lib/server/agents/api/linked_runs.ts";
import { runsQuery } from "@/lib/server/agents/api/requests.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, params, state }) {
    const user = requireSender(req, state);
    const query = readQuery(url, runsQuery);
    return Response.json(
      await listLinkedRuns(state.services, user.id, params.id, query),
    );
  },
});
