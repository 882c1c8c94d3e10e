import {
  getBOMEncoding,
  legacyHookDecode,
} from "@exodus/bytes/encoding-browser.js";
import { detect } from "chardetng-wasm/dist/chardetng_wasm.js";
import { Unreadable } from "./problem.ts";

/**
 * Gives text whose lines end in `\n`, by Firefox's detector and the web's
 * decoder. The writer may overrule the detector with `chosen`.
 */
export function decodeText(
  bytes: Uint8Array,
  chosen?: string,
): { text: string; encoding: string } {
  const encoding = chosen ?? detect(bytes).toLowerCase();
  const text = legacyHookDecode(bytes, encoding);
  // A stray NUL or two must not cost the writer a whole file.
  if (text.slice(0, 4096).split("\0").length > 3) {
    throw new Unreadable("It is not a text file. If it is, save it as UTF-8.");
  }
  // A tool that adds a BOM may add a second; DOS ended files with Ctrl+Z.
  const end = text.endsWith("\x1a") ? -1 : undefined;
  return {
    text: text.slice(text.startsWith("\ufeff") ? 1 : 0, end)
      .replaceAll("\0", "").replace(/\r\r?\n|\r/g, "\n"),
    encoding: getBOMEncoding(bytes) ?? encoding,
  };
}
