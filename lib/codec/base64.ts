import { fromLatin1 } from "./binary.ts";

/** Arguments passed to one `String.fromCharCode`; far more overflow the stack. */
const CHARACTERS_PER_CALL = 8192;

/** Standard, padded base64. */
export function uint8ArrayToBase64(bytes: Uint8Array): string {
  const native = (bytes as { toBase64?(): string }).toBase64?.();
  if (native !== undefined) return native;
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHARACTERS_PER_CALL) {
    binary += String.fromCharCode(
      ...bytes.subarray(start, start + CHARACTERS_PER_CALL),
    );
  }
  return btoa(binary);
}

/** The bytes of standard base64. Throws on anything else. */
export function base64ToUint8Array(base64: string): Uint8Array<ArrayBuffer> {
  const { fromBase64 } = Uint8Array as {
    fromBase64?(text: string): Uint8Array<ArrayBuffer>;
  };
  try {
    return fromBase64 ? fromBase64(base64) : fromLatin1(atob(base64));
  } catch (cause) {
    throw new Error("invalid base64 data", { cause });
  }
}

/** The content of `blob` as base64, with no `data:` prefix. */
export async function blobToBase64(blob: Blob): Promise<string> {
  return uint8ArrayToBase64(new Uint8Array(await blob.arrayBuffer()));
}
