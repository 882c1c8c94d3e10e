import type { User } from "./accounts/users.ts";
import type { Services } from "./services.ts";

/** What every route finds in `ctx.state`. */
export interface State {
  services: Services;
  /** Who the request's cookie signs in. */
  user: User | null;
  /** The client's address, or its /64 network for IPv6. For rate limits. */
  ip: string;
  title?: string;
}
