import { readEpoch } from "@/lib/server/store/epoch.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state }) {
    return Response.json({ epoch: await readEpoch(state.services) }, {
      headers: { "Cache-Control": "no-store" },
    });
  },
});
