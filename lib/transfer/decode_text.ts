import { Unreadable } from "./problem.ts";

const SNIFFED_BYTES = 4096;

/**
 * Reads UTF-8, UTF-16 or Windows-1252, with or without a BOM, and gives text
 * whose lines end in `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : decode8Bit(bytes);
  if (isBinary(text)) throw new Unreadable("It is not a text file.");
  // A tool that adds a BOM may add a second; DOS ended files with Ctrl+Z.
  const end = text.endsWith("\x1a") ? -1 : undefined;
  return text.slice(text.startsWith("\ufeff") ? 1 : 0, end)
    .replaceAll("\0", "").replace(/\r\r?\n|\r/g, "\n");
}

/** A stray NUL or two must not cost the writer a whole file. */
function isBinary(text: string): boolean {
  return text.slice(0, SNIFFED_BYTES).split("\0").length > 3;
}

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no BOM, spaces and Latin letters give it away: half of each is zero.
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, i) => zeros[i % 2] += Number(byte === 0));
  const [even, odd] = zeros;
  if (bytes.length % 2 === 1 || even + odd < head.length / 32) return;
  if (odd > 4 * even) return "utf-16le";
  if (even > 4 * odd) return "utf-16be";
}

function decode8Bit(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd")) return text;
  let [good, bad] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0xfffd) bad++;
    else if (code > 0x7f) good++;
  }
  // UTF-8 with a blemish is still UTF-8: as Windows-1252, all of it would break.
  if (good >= bad || isUtf8(bytes)) return text;
  // Western text is mostly ASCII. Cyrillic or Chinese code pages are not.
  if (bad > 8 && bad > text.length / 3 && !isBinary(text)) {
    throw new Unreadable("Its encoding is not known. Save it as UTF-8.");
  }
  return new TextDecoder("windows-1252").decode(bytes);
}

/** Valid UTF-8 may spell out the replacement character itself. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
