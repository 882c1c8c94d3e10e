import { apiKeyOf } from "@/lib/server/agents/api/requests.ts";
import { rotateKey } from "@/lib/server/agents/identity/identity.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services } }) {
    return Response.json(await rotateKey(services, apiKeyOf(req)));
  },
});
