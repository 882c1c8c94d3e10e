import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { joinRoom } from "@/lib/server/rooms/rooms.ts";
import { seatRequest } from "@/lib/server/rooms/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, params, state: { services, ip } }) {
    const { name } = await readJson(req, seatRequest, SMALL_REQUEST_BYTES);
    return Response.json(await joinRoom(services, params.id, ip, name));
  },
});
