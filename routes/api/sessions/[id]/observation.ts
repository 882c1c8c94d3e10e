import { requireSender } from "@/lib/server/accounts/users.ts";
import { readJson, SMALL_REQUEST_BYTES } from "@/lib/server/http/request.ts";
import { saveObservation } from "@/lib/server/records/change.ts";
import { observationRequest } from "@/lib/server/records/schemas.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async POST({ req, params, state }) {
    const user = requireSender(req, state);
    const { text, ...rest } = await readJson(
      req,
      observationRequest,
      SMALL_REQUEST_BYTES,
    );
    await saveObservation(state.services, user.id, params.id, text, rest);
    return Response.json({ ok: true });
  },
});
