/** Each browser also claims to be those after it, so the first match is the true one. */
const BROWSERS = {
  Edge: /Edg(e|A|iOS)?\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari|AppleWebKit/,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  Mac: /Macintosh/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/**
 * Such as "Safari on iPhone". No text is copied from the User-Agent header,
 * because a stranger may have chosen it.
 */
export function deviceName(req: Request): string {
  const agent = req.headers.get("User-Agent") ?? "";
  const [browser = "A program", system] = [BROWSERS, SYSTEMS].map((names) =>
    Object.entries(names).find(([, sign]) => sign.test(agent))?.[0]
  );
  return system ? `${browser} on ${system}` : browser;
}
