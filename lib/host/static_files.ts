import { readFile } from "node:fs/promises";
import { HASHED_PATH, type Manifest } from "./manifest.ts";

const ENCODINGS = [["br", ".br"], ["gzip", ".gz"]];

/** Answers with a built file. Only what the build listed is ever read. */
export async function serveStatic(
  { assets, staticRoot }: Manifest,
  req: Request,
  path: string,
): Promise<Response> {
  const { contentType, etag, isCompressed } = assets.files[path];
  const headers = new Headers({
    "content-type": contentType,
    "cache-control": path.startsWith(HASHED_PATH)
      ? "public, max-age=31536000, immutable"
      : "no-cache",
    etag,
    vary: "accept-encoding",
  });
  if (req.headers.get("if-none-match")?.includes(etag)) {
    return new Response(null, { status: 304, headers });
  }
  const accepted = acceptedEncodings(req);
  const [encoding, suffix = ""] =
    ENCODINGS.find(([name]) => isCompressed && accepted.includes(name)) ?? [];
  if (encoding) headers.set("content-encoding", encoding);
  const body = await readFile(new URL(`.${path}${suffix}`, staticRoot));
  return new Response(body, { headers });
}

function acceptedEncodings(req: Request): string[] {
  return (req.headers.get("accept-encoding") ?? "").split(",")
    .filter((entry) => !/;\s*q=0(\.0*)?\s*$/.test(entry))
    .map((entry) => entry.split(";")[0].trim());
}
