/** What the writing page shows of the piece that a run continues. */
import { excerptsOf } from "@/lib/care/mod.ts";
import { languageOf } from "@/lib/record/language.ts";
import { type Piece, pieceIdOf, piecesOf } from "@/lib/record/pieces.ts";
import { readersReplica } from "../authors.ts";
import { isLocked } from "../signals.ts";
import { rowsWithIds } from "./opening.ts";
import { listPieces, withOpenings } from "./pieces.ts";
import { recordsWithIds } from "./records.ts";

export interface Continuation extends Piece {
  /** Empty if its last record calls for care, or is not here to be read. */
  lastLines: string;
  language?: string;
  /** Why there are no last lines. */
  withheld?: "care" | "locked" | "absent";
}

/**
 * The piece with this id, or of the record with this id: the answer's `id` is
 * the new record's `piece_id`. Undefined if there is neither.
 */
export async function loadContinuation(
  id: string,
): Promise<Continuation | undefined> {
  const [pieces, [row]] = await Promise.all([
    listPieces(),
    rowsWithIds(readersReplica.value, [id]),
  ]);
  const pieceId = row ? pieceIdOf(row.summary) : id;
  // A record that nothing continues yet is about to become a piece.
  const piece = pieces.find((one) => one.id === pieceId) ??
    (row && piecesOf([{ ...row.summary, piece_id: pieceId }], [])[0]);
  return piece && continuationOf(piece);
}

export async function continuationOf(piece: Piece): Promise<Continuation> {
  const [[shown], found] = await Promise.all([
    withOpenings([piece]),
    recordsWithIds([piece.last_record_id!]),
  ]);
  const [last] = found.values();
  const lastLines = (last && excerptsOf(last).ending) ?? "";
  return {
    ...shown,
    lastLines,
    language: last && languageOf(last.text),
    ...!lastLines &&
      { withheld: last ? "care" : isLocked.value ? "locked" : "absent" },
  };
}
