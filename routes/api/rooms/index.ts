import { isAdmitted } from "@/lib/server/access/admission.ts";
import { ApiError } from "@/lib/server/errors.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { makeRoom } from "@/lib/server/rooms/rooms.ts";
import { roundRequest } from "@/lib/server/rooms/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, state: { services, user, ip } }) {
    if (!isAdmitted(services.settings, user)) {
      throw new ApiError(
        401,
        "unauthorized",
        "On this site, sign in to make a room.",
      );
    }
    const request = await readJson(req, roundRequest, SMALL_REQUEST_BYTES);
    return Response.json(await makeRoom(services, ip, request));
  },
});
