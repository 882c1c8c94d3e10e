/** Reading a site's API with a writer's token. */
import { CommandError } from "../command.ts";

const TIMEOUT_MS = 120_000;

/** The site is away or busy, so asking again later may work. */
export class Unreachable extends CommandError {}

/** Resolves to undefined if the site has no such thing, or cannot read it. */
export type Get = <Reply>(path: string) => Promise<Reply | undefined>;

export function siteReader(origin: string, token: string): Get {
  return async (path) => {
    const unreachable = (error: Error): never => {
      const { message } = (error.cause ?? error) as Error;
      throw new Unreachable(`${origin} cannot be reached: ${message}`);
    };
    const response = await fetch(`${origin}/api/${path}`, {
      headers: { Authorization: `Bearer ${token}` },
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(unreachable);
    const { status, headers } = response;
    const text = await response.text().catch(unreachable);
    const isJson = headers.get("Content-Type")?.startsWith("application/json");
    const body = isJson ? JSON.parse(text) : undefined;
    if (response.ok) return body;
    if (status === 404 || body?.code === "damaged") return undefined;
    const location = headers.get("Location");
    const cause = location
      ? `It has moved to ${location}; check --site.`
      : body?.error ?? "";
    const Failure = status >= 500 || status === 429
      ? Unreachable
      : CommandError;
    throw new Failure(`${origin} answered ${status}. ${cause}`.trim());
  };
}
