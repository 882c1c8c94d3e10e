import type { ExportedPiece } from "./export.ts";

/** The exported names to restore. A name or goal that the writer has here stays. */
export function unnamedAmong(
  exported: ExportedPiece[],
  present: ExportedPiece[],
): ExportedPiece[] {
  const named = present.filter(({ title, goal_words }) => title || goal_words);
  const ids = new Set(named.map(({ id }) => id));
  return exported.filter(({ id }) => !ids.has(id));
}
