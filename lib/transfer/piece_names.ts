import { isNamed } from "@/lib/record/pieces.ts";
import type { ExportedPiece } from "./export.ts";

/** The exported names to restore. A name or goal that the writer has here stays. */
export function unnamedAmong(
  exported: ExportedPiece[],
  present: ExportedPiece[],
): ExportedPiece[] {
  const named = present.filter(isNamed);
  const ids = new Set(named.map(({ id }) => id));
  return exported.filter(({ id }) => !ids.has(id));
}

/** Each piece once, under the last of its names. */
export function exportedNames(all: ExportedPiece[]): ExportedPiece[] {
  const byId = new Map(
    all.map((
      { id, title, encrypted_title, goal_words },
    ) => [id, {
      id,
      title,
      ...encrypted_title && { encrypted_title },
      goal_words,
    }]),
  );
  return [...byId.values()];
}
