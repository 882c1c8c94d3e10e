import { isNamed } from "@/lib/record/pieces.ts";
import type { ExportedPiece } from "./export.ts";

/** The exported names to restore. A name or goal that the writer has here stays. */
export function unnamedAmong(
  exported: ExportedPiece[],
  present: ExportedPiece[],
): ExportedPiece[] {
  const byId = new Map(present.map((piece) => [piece.id, piece]));
  return exported.filter((piece) => {
    const here = byId.get(piece.id);
    return !here || (isNamed(piece) && !isNamed(here));
  });
}
