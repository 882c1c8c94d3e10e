import { sourceFile } from "@/lib/server/ops/source.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ url }) {
    return Response.json(await sourceFile(url.searchParams.get("path")));
  },
});
