import { requireSender } from "@/lib/server/accounts/users.ts";
import { convertSome } from "@/lib/server/encryption/conversion.ts";
import { conversionRequest } from "@/lib/server/encryption/schemas.ts";
import { readJson } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state }) {
    const { id } = requireSender(req, state);
    const { opened } = await readJson(req, conversionRequest);
    return Response.json(await convertSome(state.services, id, opened));
  },
});
