/** Writes the browser's files, each beside its precompressed copies. */
import { createHash } from "node:crypto";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { getMimeType } from "hono/utils/mime";
import type { StaticFile } from "@/lib/host/manifest.ts";
import { writeFile } from "./files.ts";

/** Quality 11 saves another 8%, and takes twenty times as long. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } };

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

export function publish(path: string, content: Uint8Array): StaticFile {
  const contentType = getMimeType(path) ?? "application/octet-stream";
  const isCompressed = /text|javascript|json|svg/.test(contentType);
  writeFile(path, content);
  if (isCompressed) {
    writeFile(`${path}.br`, brotliCompressSync(content, BROTLI));
    writeFile(`${path}.gz`, gzipSync(content, { level: 9 }));
  }
  // Weak, because the three encodings share it.
  return { contentType, etag: `W/"${hashOf(content)}"`, isCompressed };
}
