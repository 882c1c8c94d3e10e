import { requireSender } from "@/lib/server/accounts/users.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { noSuchRecord } from "@/lib/server/records/change.ts";
import { neighboursOf } from "@/lib/server/records/read.ts";
import { neighboursQuery } from "@/lib/server/records/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, params, state }) {
    const user = requireSender(req, state);
    const { created_at } = readQuery(url, neighboursQuery);
    const neighbours = await neighboursOf(
      state.services,
      user.id,
      params.id,
      created_at,
    );
    if (!neighbours) throw noSuchRecord();
    return Response.json(neighbours);
  },
});
