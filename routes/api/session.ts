import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson } from "@/lib/server/http/request.ts";
import { recordRequest } from "@/lib/server/records/schemas.ts";
import { submitRecord } from "@/lib/server/records/submit.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state }) {
    const user = requireSender(req, state);
    const sent = await readJson(req, recordRequest);
    const { id, status } = await submitRecord(state.services, user, sent);
    return Response.json({ id }, { status });
  },
});
