import { requireSender } from "@/lib/server/accounts/users.ts";
import { readChanges } from "@/lib/server/feed/page.ts";
import { changesQuery } from "@/lib/server/feed/schemas.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, state }) {
    const user = requireSender(req, state);
    const { cursor } = readQuery(url, changesQuery);
    return Response.json(await readChanges(state.services, user.id, cursor), {
      headers: { "Cache-Control": "no-store" },
    });
  },
});
