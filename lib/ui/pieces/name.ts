import type { Piece } from "@/lib/record/pieces.ts";

/**
 * A name that could not be decrypted is not shown as "Untitled", since the
 * writer might then overwrite it.
 */
export function nameOf({ title, encrypted_title }: Piece): string {
  return title ?? (encrypted_title ? "An encrypted piece" : "Untitled");
}
