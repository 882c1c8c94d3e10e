import { bundleFile, plainText } from "@/lib/server/agents/api/skill.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: ({ state }) =>
    plainText(bundleFile(state.services.settings.appUrl, "SKILL.md")),
});
