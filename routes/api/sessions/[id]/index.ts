import { requireSender } from "@/lib/server/accounts/users.ts";
import { deleteRecord, noSuchRecord } from "@/lib/server/records/change.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state }) {
    const user = requireSender(req, state);
    const record = await getRecord(state.services, user.id, params.id);
    if (!record) throw noSuchRecord();
    return Response.json(record);
  },

  async DELETE({ req, params, state }) {
    const user = requireSender(req, state);
    await deleteRecord(state.services, user.id, params.id);
    return Response.json({ ok: true });
  },
});
