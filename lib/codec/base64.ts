import { fromLatin1, toLatin1 } from "./binary.ts";

/** Standard, padded base64. */
export function uint8ArrayToBase64(bytes: Uint8Array): string {
  return btoa(toLatin1(bytes));
}

/** The bytes of standard base64. Throws on anything else. */
export function base64ToUint8Array(base64: string): Uint8Array<ArrayBuffer> {
  try {
    return fromLatin1(atob(base64));
  } catch (cause) {
    throw new Error("invalid base64 data", { cause });
  }
}

/** The content of `blob` as base64, with no `data:` prefix. */
export async function blobToBase64(blob: Blob): Promise<string> {
  return uint8ArrayToBase64(new Uint8Array(await blob.arrayBuffer()));
}
