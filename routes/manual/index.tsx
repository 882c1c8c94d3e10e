import { page } from "@/lib/host/mod.ts";
import { INDEX, manualPage } from "@/lib/server/manual/pages.ts";
import { define } from "@/routes/_define.ts";
import { ManualPage } from "./_ManualPage.tsx";

export const handler = define.handlers({
  GET({ state }) {
    state.title = "Manual";
    return page(manualPage(INDEX)!);
  },
});

export default define.page<typeof handler>(({ data }) => (
  <ManualPage page={data} />
));
