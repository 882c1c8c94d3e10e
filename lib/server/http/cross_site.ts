import { ApiError } from "../errors.ts";

const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];

/** Throws a 403 if a page of another origin made a browser send this write. */
export function refuseCrossSiteWrite(req: Request, appUrl: string): void {
  if (SAFE_METHODS.includes(req.method) || !isCrossSite(req, appUrl)) return;
  throw new ApiError(403, "cross_site", "Another site may not write here.");
}

function isCrossSite(req: Request, appUrl: string): boolean {
  const site = req.headers.get("Sec-Fetch-Site");
  if (site) return site !== "same-origin" && site !== "none";
  // Over plain HTTP browsers send only Origin. Other clients send neither.
  const origin = req.headers.get("Origin");
  return origin !== null && origin !== appUrl &&
    origin !== new URL(req.url).origin;
}
