import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { bearerOf, setRound } from "@/lib/server/rooms/rooms.ts";
import { roundRequest } from "@/lib/server/rooms/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, params, state: { services } }) {
    const request = await readJson(req, roundRequest, SMALL_REQUEST_BYTES);
    return Response.json(
      await setRound(services, params.id, bearerOf(req), request),
    );
  },
});
