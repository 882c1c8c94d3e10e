import { requireSender } from "@/lib/server/accounts/users.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { deleteRecord, noSuchRecord } from "@/lib/server/records/change.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import { deleteQuery } from "@/lib/server/records/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state }) {
    const user = requireSender(req, state);
    const record = await getRecord(state.services, user.id, params.id);
    if (!record) throw noSuchRecord();
    return Response.json(record);
  },

  async DELETE({ req, url, params, state }) {
    const user = requireSender(req, state);
    const { generation } = readQuery(url, deleteQuery);
    await deleteRecord(state.services, user.id, params.id, generation);
    return Response.json({ ok: true });
  },
});
