import {
  apiKeyOf,
  readAgentJson,
  startRequest,
} from "@/lib/server/agents/api/requests.ts";
import { startRun } from "@/lib/server/agents/api/start.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    const request = await readAgentJson(req, startRequest);
    const once = req.headers.get("Idempotency-Key");
    return Response.json(
      await startRun(services, apiKeyOf(req), request, once),
    );
  },
});
