import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson, readQuery } from "@/lib/server/http/request.ts";
import { listRecords } from "@/lib/server/records/list.ts";
import { batchRequest, listQuery } from "@/lib/server/records/schemas.ts";
import { submitBatch } from "@/lib/server/records/submit.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, state }) {
    const user = requireSender(req, state);
    const query = readQuery(url, listQuery);
    return Response.json(await listRecords(state.services, user.id, query));
  },

  async POST({ req, state }) {
    const user = requireSender(req, state);
    const { sessions } = await readJson(req, batchRequest);
    const results = await submitBatch(state.services, user, sessions);
    return Response.json({ results });
  },
});
