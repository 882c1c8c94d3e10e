import { bundleListing, plainText } from "@/lib/server/agents/api/skill.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: ({ state }) => plainText(bundleListing(state.services.settings.appUrl)),
});
