import { readLive } from "@/lib/server/ops/live.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ state }) {
    return Response.json(await readLive(state.services));
  },
});
