import { requireSender } from "@/lib/server/accounts/users.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { statsQuery } from "@/lib/server/records/schemas.ts";
import { readStats } from "@/lib/server/records/tallies.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, state }) {
    const user = requireSender(req, state);
    const query = {
      ...readQuery(url, statsQuery),
      dayEndsAt: user.day_ends_at,
    };
    return Response.json(await readStats(state.services, user.id, query));
  },
});
