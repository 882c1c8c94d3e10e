import { sourceManifest } from "@/lib/server/ops/source.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET() {
    return Response.json(await sourceManifest());
  },
});
