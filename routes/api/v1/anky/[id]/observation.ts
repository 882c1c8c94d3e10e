import { keepObservation } from "@/lib/server/agents/api/ankys.ts";
import {
  apiKeyOf,
  observationRequest,
  readAgentJson,
} from "@/lib/server/agents/api/requests.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, params, state: { services } }) {
    const { text } = await readAgentJson(req, observationRequest);
    return Response.json(
      await keepObservation(services, apiKeyOf(req), params.id, text),
    );
  },
});
