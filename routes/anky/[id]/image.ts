import { readImage } from "@/lib/server/agents/api/ankys.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: ({ params, state }) => readImage(state.services, params.id),
});
