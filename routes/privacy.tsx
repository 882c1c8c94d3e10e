import { page } from "@/lib/host/mod.ts";
import { privacyFacts } from "@/lib/server/privacy.ts";
import { Privacy } from "@/lib/ui/Privacy.tsx";
import { define } from "./_define.ts";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Privacy";
    return page(privacyFacts(state.services.settings));
  },
});

export default define.page<typeof handler>(({ data }) => <Privacy {...data} />);
