import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  GET: (ctx) => ctx.redirect("/skills", 308),
});
