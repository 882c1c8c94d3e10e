import {
  BUNDLE_PATH,
  bundleFile,
  plainText,
} from "@/lib/server/agents/api/skill.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET({ params: { path }, state, redirect }) {
    return path === "skill.md" || path === "skills.md"
      ? redirect(`${BUNDLE_PATH}/SKILL.md`, 308)
      : plainText(bundleFile(state.services.settings.appUrl, path));
  },
});
