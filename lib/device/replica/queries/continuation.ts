/** What the writing page shows of the piece that a run continues. */
import { excerptsOf } from "@/lib/care/mod.ts";
import { languageOf } from "@/lib/record/language.ts";
import type { Piece } from "@/lib/record/pieces.ts";
import { isLocked } from "../encryption/status.ts";
import { recordsWithIds } from "../history/texts.ts";
import type { Account } from "../state.ts";
import { listPieces, withOpenings } from "./pieces.ts";

export interface Continuation
  extends Pick<Piece, "id" | "title" | "opening" | "words" | "goal_words"> {
  /** Empty if its last record calls for care, or is not here to be read. */
  lastLines: string;
  language?: string;
  /** Why there are no last lines. */
  withheld?: "care" | "locked" | "absent";
}

/**
 * The piece with this id, or of the record with this id: the answer's `id` is
 * the new record's `piece_id`. Undefined if there is neither. Never fails.
 */
export async function loadContinuation(
  id: string,
  account: Account | null,
): Promise<Continuation | undefined> {
  const [{ pieces }, found] = await Promise.all([
    listPieces(account),
    recordsWithIds([id], account),
  ]);
  const record = found.get(id);
  const piece = pieces.find((one) => one.id === (record?.piece_id ?? id));
  if (piece) return continuationOf(piece, account);
  return record && continuationOf({
    id: record.piece_id ?? id,
    title: null,
    goal_words: null,
    words: record.word_count,
    records: 1,
    updated_at: record.created_at,
    last_record_id: id,
  }, account);
}

export async function continuationOf(
  piece: Piece,
  account: Account | null,
): Promise<Continuation> {
  const [[shown], found] = await Promise.all([
    withOpenings([piece], account),
    recordsWithIds([piece.last_record_id!], account),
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
