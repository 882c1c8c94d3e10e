import type { Settings } from "../settings.ts";

export interface Cookie {
  name: string;
  path: string;
  maxAgeMs: number;
}

export function readCookie(req: Request, { name }: Cookie): string | undefined {
  return req.headers.get("Cookie")?.split(/[;,]/).map((pair) => pair.trim())
    .find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Sets the cookie on `response`, or removes it if `value` is null. */
export function withCookie(
  response: Response,
  settings: Settings,
  cookie: Cookie,
  value: string | null,
): Response {
  const attributes = [
    `${cookie.name}=${value ?? ""}`,
    `Path=${cookie.path}`,
    `Max-Age=${value === null ? 0 : cookie.maxAgeMs / 1000}`,
    "HttpOnly",
    // Strict would withhold it from the click on a link in a mail.
    "SameSite=Lax",
  ];
  if (settings.appUrl.startsWith("https:")) attributes.push("Secure");
  response.headers.append("Set-Cookie", attributes.join("; "));
  return response;
}
