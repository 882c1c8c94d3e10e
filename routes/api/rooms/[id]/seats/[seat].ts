import { bearerOf, removeSeat } from "@/lib/server/rooms/rooms.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async DELETE({ req, params, state }) {
    await removeSeat(state.services, params.id, params.seat, bearerOf(req));
    return Response.json({ ok: true });
  },
});
