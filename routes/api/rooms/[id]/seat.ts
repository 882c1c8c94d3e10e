import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { bearerOf, reportCounts } from "@/lib/server/rooms/rooms.ts";
import { reportRequest } from "@/lib/server/rooms/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async PUT({ req, params, state }) {
    const report = await readJson(req, reportRequest, SMALL_REQUEST_BYTES);
    await reportCounts(state.services, params.id, bearerOf(req), report);
    return Response.json({ ok: true });
  },
});
