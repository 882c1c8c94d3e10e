/** What SIGN_UP and AGENTS let a request do. */
import type { User } from "../accounts/users.ts";
import { ApiError } from "../errors.ts";
import type { Settings } from "../settings.ts";

/**
 * Whether a request may do what a closed site allows only to its writers. On an
 * open site anyone may. `user` is from `ctx.state`, so a token counts as a login.
 */
export function isAdmitted(settings: Settings, user: User | null): boolean {
  return settings.signUp === "open" || user !== null;
}

/** Throws a 403 unless this request may register an agent. */
export function admitAgent({ agents }: Settings, user: User | null): void {
  if (agents === "open" || agents === "invited" && user) return;
  throw new ApiError(
    403,
    "registration_closed",
    agents === "off"
      ? "This site takes no new agents."
      : "This site takes only its writers' agents. To register, send a writer's personal token as Authorization: Bearer.",
  );
}
