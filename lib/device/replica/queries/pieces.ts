/** A writer's pieces. */
import { excerptsOf, withSafeName } from "@/lib/care/mod.ts";
import {
  inWritingOrder,
  type Piece,
  pieceIdOf,
  type PieceName,
  piecesOf,
} from "@/lib/record/pieces.ts";
import { decryptName, rekeyName } from "../../keys/decrypt.ts";
import { readersReplica } from "../authors.ts";
import type { Replica } from "../replica.ts";
import { nameOf } from "../rows.ts";
import type { RecordRow } from "../schema.ts";
import { loadYears } from "./figures.ts";
import { openRows, type Readable, rowsWithIds } from "./opening.ts";

export interface WholePiece extends Piece {
  /** The records that open, oldest first. */
  parts: Readable[];
}

/** Latest first. */
export async function listPieces(): Promise<Piece[]> {
  const replica = readersReplica.value;
  const [years, names] = await Promise.all([
    loadYears(replica),
    listNames(replica),
  ]);
  const later = years.flatMap(({ continuations }) => continuations);
  const ids = new Set([...later, ...names].map(pieceIdOf));
  const firsts = (await rowsWithIds(replica, [...ids]))
    .map(({ summary }) => summary).filter(({ piece_id }) => !piece_id);
  return piecesOf([...later, ...firsts], names)
    .filter(({ records }) => records > 0);
}

/** Every stored name. A title that does not open comes as its age file. */
export async function listNames(
  replica = readersReplica.value,
): Promise<PieceName[]> {
  const { keyring } = replica.state.value;
  const rows = await replica.read(({ names }) => names.getAll());
  return Promise.all(rows.map(async (row) => {
    const name = await decryptName(nameOf(row), keyring);
    return name.encrypted_title && row.spares
      ? rekeyName(nameOf(row), keyring.trusted)
      : name;
  }));
}

export async function findPiece(id: string): Promise<Piece | undefined> {
  return (await listPieces()).filter((piece) => piece.id === id)
    .map(withSafeName)[0];
}

/** Gives each piece with no name its first lines, where they may be quoted. */
export function withOpenings(pieces: Piece[]): Promise<Piece[]> {
  const replica = readersReplica.value;
  return Promise.all(pieces.map(async (piece) => {
    if (piece.title) return withSafeName(piece);
    const own = await rowsWithIds(replica, [piece.id]);
    // The record that gave the piece its id may have been deleted.
    const rows = own.length > 0 ? own : await membersOf(replica, piece.id);
    const [first] = await openRows(replica, rows.slice(0, 1));
    const shown = first && excerptsOf(first);
    return { ...piece, opening: shown?.title ?? shown?.opening };
  }));
}

/** A record that nothing continues yet reads as a piece of one. */
export async function readPiece(id: string): Promise<WholePiece | undefined> {
  const replica = readersReplica.value;
  const rows = await membersOf(replica, id);
  if (rows.length === 0) return undefined;
  const stored = await replica.read(({ names }) => names.get(id));
  const name = stored
    ? await decryptName(nameOf(stored), replica.state.value.keyring)
    : { id, title: null, goal_words: null, named_at: 0 };
  const [piece] = piecesOf(rows.map(({ summary }) => summary), [name]);
  return { ...piece, parts: await openRows(replica, rows) };
}

/** Oldest first. */
async function membersOf(replica: Replica, id: string): Promise<RecordRow[]> {
  const [first, later] = await replica.read(({ records }) =>
    Promise.all([records.get(id), records.index("by_piece").getAll(id)])
  );
  return (first && !first.summary.piece_id ? [first, ...later] : later)
    .sort((a, b) => inWritingOrder(a.summary, b.summary));
}
