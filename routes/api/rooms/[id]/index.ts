import { bearerOf, closeRoom } from "@/lib/server/rooms/rooms.ts";
import { readRoom } from "@/lib/server/rooms/stored.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ params, state }) {
    return Response.json(await readRoom(state.services, params.id));
  },
  async DELETE({ req, params, state }) {
    await closeRoom(state.services, params.id, bearerOf(req));
    return Response.json({ ok: true });
  },
});
