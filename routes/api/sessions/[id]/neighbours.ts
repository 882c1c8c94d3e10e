import { requireSender } from "@/lib/server/accounts/users.ts";
import { noSuchRecord } from "@/lib/server/records/change.ts";
import { neighboursOf } from "@/lib/server/records/read.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, params, state }) {
    const user = requireSender(req, state);
    const neighbours = await neighboursOf(state.services, user.id, params.id);
    if (!neighbours) throw noSuchRecord();
    return Response.json(neighbours);
  },
});
