import { bundleManifest } from "@/lib/server/agents/api/skill.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: ({ state }) =>
    Response.json(bundleManifest(state.services.settings.appUrl)),
});
