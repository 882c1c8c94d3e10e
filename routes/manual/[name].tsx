import { HttpError, page } from "@/lib/host/mod.ts";
import { manualPage, pageSource } from "@/lib/server/manual/pages.ts";
import { define } from "@/routes/_define.ts";
import { ManualPage } from "./_ManualPage.tsx";

export const handler = define.handlers({
  /** `/manual/api` is the page; `/manual/api.md` is its source, for agents. */
  GET({ params, state }) {
    const name = params.name.replace(/\.md$/, "");
    const found = manualPage(name);
    if (!found) throw new HttpError(404, "Not found");
    if (name !== params.name) {
      const headers = { "content-type": "text/markdown; charset=utf-8" };
      return new Response(pageSource(name), { headers });
    }
    state.title = found.title;
    return page(found);
  },
});

export default define.page<typeof handler>(({ data }) => (
  <ManualPage page={data} />
));
