/** Which records a piece has. An index lists all of them but the first. */
import { inWritingOrder, type PieceRecord } from "@/lib/record/pieces.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { listValues } from "../store/values.ts";
import { findHead } from "./find.ts";
import { readDerived } from "./rebuild.ts";

/** The author's records that have a `piece_id`, or only those that have `id`. */
export function continuations(
  db: Database,
  author: string,
  { id, limit }: { id?: string; limit?: number } = {},
): Promise<PieceRecord[]> {
  const prefix = key("piece_records", author, ...id ? [id] : []);
  return readDerived(db, author, () =>
    Array.fromAsync(
      listValues<number>(db, { prefix }, { limit }),
      ({ key: [, , piece_id, created_at, id], value: word_count }) =>
        ({ id, piece_id, created_at, word_count }) as PieceRecord,
    ));
}

/** A piece's records, oldest first. */
export async function membersOf(
  db: Database,
  author: string,
  id: string,
  limit?: number,
): Promise<PieceRecord[]> {
  const [head, later] = await Promise.all([
    findHead(db, author, id),
    continuations(db, author, { id, limit }),
  ]);
  // If the record of this id has a `piece_id`, it is either in `later` or in another piece.
  const first = head?.value && !head.value.summary.piece_id
    ? [head.value.summary]
    : [];
  return [...first, ...later].sort(inWritingOrder);
}
