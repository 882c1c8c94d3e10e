import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson } from "@/lib/server/http/request.ts";
import { reflectOnRecord } from "@/lib/server/model/for_people.ts";
import { reflectionRequest } from "@/lib/server/records/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, params, state }) {
    const user = requireSender(req, state);
    const reflection = await reflectOnRecord(
      state.services,
      user.id,
      params.id,
      () => readJson(req, reflectionRequest),
    );
    return Response.json({ reflection });
  },
});
