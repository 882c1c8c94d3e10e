import { parse, serialize } from "hono/utils/cookie";
import type { Settings } from "../settings.ts";

export interface Cookie {
  name: string;
  path: string;
  maxAgeMs: number;
  /** A page's script may read and remove it. */
  isForScripts?: boolean;
}

export function readCookie(req: Request, { name }: Cookie): string | undefined {
  return parse(req.headers.get("Cookie") ?? "", name)[name];
}

/** Sets the cookie on `response`, or removes it if `value` is null. */
export function withCookie(
  response: Response,
  settings: Settings,
  cookie: Cookie,
  value: string | null,
): Response {
  const header = serialize(cookie.name, value ?? "", {
    path: cookie.path,
    maxAge: value === null ? 0 : cookie.maxAgeMs / 1000,
    httpOnly: !cookie.isForScripts,
    // Strict would withhold it from the click on a link in a mail.
    sameSite: "Lax",
  });
  const isSecure = settings.appUrl.startsWith("https:");
  response.headers.append("Set-Cookie", header + (isSecure ? "; Secure" : ""));
  return response;
}
