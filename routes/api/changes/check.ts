import { hasEverything } from "@/lib/server/feed/check.ts";
import { checkQuery } from "@/lib/server/feed/schemas.ts";
import { readQuery } from "@/lib/server/http/request.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ url, state }) {
    const { author, cursor } = readQuery(url, checkQuery);
    const has_everything = await hasEverything(state.services, author, cursor);
    return Response.json({ has_everything }, {
      headers: { "Cache-Control": "no-store" },
    });
  },
});
