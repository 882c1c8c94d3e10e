import { saveFeedback } from "@/lib/server/agents/api/feedback.ts";
import {
  feedbackRequest,
  readAgentJson,
} from "@/lib/server/agents/api/requests.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services, ip } }) {
    const request = await readAgentJson(req, feedbackRequest);
    return Response.json(await saveFeedback(services, ip, request));
  },
});
