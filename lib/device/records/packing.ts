/** Packs text with the codec once it has loaded, and plainly until then. */
import {
  isPlainText,
  packPlainText,
  unpackPlainText,
} from "@/lib/codec/plain_text.ts";

type Codec = typeof import("@/lib/codec/mod.ts");

let codec: Codec | undefined;

/** Never fails: without the codec a record is only larger. */
export async function loadPacker(): Promise<void> {
  codec ??= await import("@/lib/codec/mod.ts").catch(() => undefined);
}

export function pack(text: string): Uint8Array {
  try {
    return (codec?.packText ?? packPlainText)(text);
  } catch {
    return packPlainText(text); // The browser refused to run WebAssembly.
  }
}

export async function unpack(bytes: Uint8Array): Promise<string> {
  if (isPlainText(bytes)) return unpackPlainText(bytes);
  // An import takes a task even once it has loaded, and a search unpacks thousands.
  codec ??= await import("@/lib/codec/mod.ts");
  return codec.unpackText(bytes);
}
