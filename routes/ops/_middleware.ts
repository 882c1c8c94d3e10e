import { HttpError } from "@/lib/host/mod.ts";
import { isOwner } from "@/lib/server/accounts/users.ts";
import { define } from "@/routes/_define.ts";

/** To anyone but the owner, and for every method, there is nothing here. */
export default define.middleware((ctx) => {
  const { services, user } = ctx.state;
  if (!isOwner(services.settings, user)) throw new HttpError(404, "Not found");
  return ctx.next();
});
