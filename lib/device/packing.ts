/** Packs text with the codec once it has loaded, and plainly until then. */
import {
  isPlainText,
  packPlainText,
  unpackPlainText,
} from "@/lib/codec/plain_text.ts";

let packer: (text: string) => Uint8Array = packPlainText;

/** Never fails: without the codec a record is only larger. */
export async function loadPacker(): Promise<void> {
  const codec = await import("@/lib/codec/mod.ts").catch(() => undefined);
  if (codec) packer = codec.packText;
}

export function pack(text: string): Uint8Array {
  try {
    return packer(text);
  } catch {
    return packPlainText(text); // The browser refused to run WebAssembly.
  }
}

export async function unpack(bytes: Uint8Array): Promise<string> {
  if (isPlainText(bytes)) return unpackPlainText(bytes);
  return (await import("@/lib/codec/mod.ts")).unpackText(bytes);
}
