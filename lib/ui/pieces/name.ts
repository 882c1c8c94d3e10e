import type { Piece } from "@/lib/record/pieces.ts";

/** A name that did not open must not pass for none, or it may be written over. */
export function nameOf({ title, encrypted_title }: Piece): string {
  return title ?? (encrypted_title ? "An encrypted piece" : "Untitled");
}
