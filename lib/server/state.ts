import type { Token } from "@/lib/record/access.ts";
import type { User } from "./accounts/users.ts";
import type { Services } from "./services.ts";

/** What every route finds in `ctx.state`. */
export interface State {
  services: Services;
  /** Who the request's cookie or personal token signs in. */
  user: User | null;
  /** Set if it was a token. `access/tokens.ts` lists the routes that one may reach. */
  token?: Token;
  /** The client's address, or its /64 network for IPv6. For rate limits. */
  ip: string;
  title?: string;
}
