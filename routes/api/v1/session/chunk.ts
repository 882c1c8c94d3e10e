import { sendChunk } from "@/lib/server/agents/api/chunks.ts";
import {
  apiKeyOf,
  chunkRequest,
  readAgentJson,
} from "@/lib/server/agents/api/requests.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    const chunk = await readAgentJson(req, chunkRequest);
    return Response.json(await sendChunk(services, apiKeyOf(req), chunk));
  },
});
