/** Fiction is not the writer's life, so the diary's memory and review leave it out. */
import { pieceIdOf, type PieceRecord } from "@/lib/record/pieces.ts";
import { readersReplica } from "../authors.ts";

/** The ids of the pieces that are fiction. */
export async function fictionIds(
  replica = readersReplica.value,
): Promise<Set<string>> {
  const names = await replica.read(({ names }) => names.getAll());
  return new Set(names.filter((name) => name.is_fiction).map(({ id }) => id));
}

export function withoutFiction<Row extends { summary: PieceRecord }>(
  rows: Row[],
  fiction: Set<string>,
): Row[] {
  return rows.filter(({ summary }) => !fiction.has(pieceIdOf(summary)));
}
