import {
  readAgentJson,
  registerRequest,
} from "@/lib/server/agents/api/requests.ts";
import { register } from "@/lib/server/agents/identity/identity.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state }) {
    const request = await readAgentJson(req, registerRequest);
    return Response.json(await register(state.services, state, request));
  },
});
