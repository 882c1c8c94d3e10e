import { readImage } from "@/lib/server/agents/anky/ankys.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: ({ params, state }) => readImage(state.services, params.id),
});
