import { refuseCrossSiteWrite } from "@/lib/server/http/cross_site.ts";
import { define } from "@/routes/_define.ts";

export default define.middleware((ctx) => {
  refuseCrossSiteWrite(ctx.req, ctx.state.services.settings.appUrl);
  return ctx.next();
});
