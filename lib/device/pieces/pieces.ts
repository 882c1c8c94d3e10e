/** A writer's pieces, from the account and the device together. */
import { callsForCare, recordCallsForCare } from "@/lib/care/mod.ts";
import {
  inWritingOrder,
  isNamed,
  type Piece,
  pieceIdOf,
  type PieceName,
  piecesOf,
  renamed,
} from "@/lib/record/pieces.ts";
import { openingOf } from "@/lib/record/record.ts";
import { type ApiError, isGone, messageOf } from "../api.ts";
import {
  type Found,
  openAll,
  type Readable,
  recordsWithIds,
} from "../history/texts.ts";
import { guestContinuations } from "../records/guests.ts";
import {
  getLocal,
  isVisibleTo,
  listLocal,
  type LocalRecord,
} from "../records/local.ts";
import { type Account, loadState, loadUnsent, unsent } from "../state.ts";
import { fetchPiece, fetchPieces } from "./requests.ts";
import { accountPieces, guestNames, replacing } from "./stores.ts";

export interface Pieces {
  /** Latest first. */
  pieces: Piece[];
  /** Why the server could not be asked, so that these are from the last visit. */
  problem?: string;
}

export interface WholePiece extends Piece {
  /** The records that could be read, oldest first: offline, maybe not all. */
  parts: Readable[];
  problem?: string;
}

type Device = Awaited<ReturnType<typeof readDevice>>;

/** Never fails. */
export async function listPieces(account: Account | null): Promise<Pieces> {
  // The device first: then whatever it calls sent is in the server's answer.
  const device = await readDevice(account);
  let problem: string | undefined;
  const known = !account ? [] : await fetchPieces(account).catch((error) => {
    problem = messageOf(error);
    return device.remembered;
  });
  const names = namesOf(device, known);
  const isKnown = new Map(known.map((piece) => [piece.id, piece]));
  const uncounted = device.copies.filter(({ summary, status }) => {
    const piece = isKnown.get(pieceIdOf(summary));
    if (!piece?.last_record_id) return true;
    return summary.id !== piece.last_record_id &&
      (status !== "sent" || summary.created_at > piece.updated_at);
  }).map(({ summary }) => summary);
  const later = [...uncounted, ...device.ofGuests];
  const firstIds = new Set([...later, ...known, ...names].map(pieceIdOf));
  const firsts = (await guestRecords([...firstIds]))
    .map(({ summary }) => summary).filter(({ piece_id }) => !piece_id);
  const pieces = piecesOf([...later, ...firsts], names, known);
  return { pieces: pieces.filter(({ records }) => records > 0), problem };
}

export async function findPiece(
  id: string,
  account: Account | null,
): Promise<Piece | undefined> {
  return (await listPieces(account)).pieces.find((piece) => piece.id === id);
}

/** Gives each piece with no name its first lines, where they may be quoted. */
export async function withOpenings(
  pieces: Piece[],
  account: Account | null,
): Promise<Piece[]> {
  const ids = pieces.filter(({ title }) => !title).map(({ id }) => id);
  const firsts = await recordsWithIds(ids, account);
  return Promise.all(pieces.map(async (piece) => {
    if (piece.title) {
      return callsForCare(piece.title) ? { ...piece, title: null } : piece;
    }
    // The record that gave the piece its id may have been deleted.
    const first = firsts.get(piece.id) ??
      (await readPiece(piece.id, account))?.parts[0];
    if (!first || recordCallsForCare(first)) return piece;
    return { ...piece, opening: first.title || openingOf(first.text) };
  }));
}

/** A record that nothing continues yet reads as a piece of one. Never fails. */
export async function readPiece(
  id: string,
  account: Account | null,
): Promise<WholePiece | undefined> {
  const device = await readDevice(account);
  let problem: string | undefined;
  const remote = account &&
    await fetchPiece(account, id).catch((error: ApiError) => {
      if (!isGone(error)) problem = messageOf(error);
      return undefined;
    });
  const ofGuests = device.ofGuests.filter(({ piece_id }) => piece_id === id);
  const local = [
    ...await guestRecords([id, ...ofGuests.map((one) => one.id)]),
    // A sent record that the server does not list was deleted elsewhere.
    ...device.copies.filter(({ status }) => problem || status !== "sent"),
  ].filter(({ summary }) => pieceIdOf(summary) === id);
  const found: Found[] = [
    ...local.map((local) => ({ summary: local.summary, local })),
    ...(remote?.sessions ?? []).map((summary) => ({ summary })),
  ];
  const parts = (await openAll(found)).records.sort(inWritingOrder);
  const known = remote ? [remote] : problem ? device.remembered : [];
  const name = [...namesOf(device, known), ...known]
    .find((one) => one.id === id);
  const [piece] = piecesOf(
    parts,
    renamed(name ? [name] : [], [{ id }], 0),
  );
  // Offline, the last visit may know of records that this device lacks.
  const before = problem && known.find((one) => one.id === id);
  const isShort = before && before.records > piece.records;
  const whole = isShort ? { words: before.words, records: before.records } : {};
  if (parts.length === 0 && !problem) return undefined;
  return { ...piece, ...whole, parts, problem };
}

/** For an export: the account's names as of the last visit, and those it lacks. */
export async function namesOnDevice(
  account: Account | null,
): Promise<{ remembered: Piece[]; onlyHere: PieceName[] }> {
  const device = await readDevice(account);
  const { remembered } = device;
  return { remembered, onlyHere: namesOf(device, remembered) };
}

/** A browser that blocks storage holds nothing. */
async function readDevice(account: Account | null) {
  const [copies, ofGuests, { names }, { pieces }] = await Promise.all([
    listLocal("account").catch(() => []),
    guestContinuations().catch(() => []),
    guestNames.load(),
    accountPieces.load(),
    loadState().then(loadUnsent),
  ]);
  return {
    copies: copies.filter((local) => isVisibleTo(local, account)),
    ofGuests,
    guestNames: names,
    remembered: pieces,
    queued: unsent.value.changes.flatMap((one) =>
      account && one.kind === "piece" && !one.refusal ? one.naming : []
    ),
  };
}

/** The names that the server lacks: a guest's, and then those that are unsent. */
function namesOf({ guestNames, queued }: Device, known: Piece[]): PieceName[] {
  const named = new Set(known.filter(isNamed).map(({ id }) => id));
  const ofGuests = guestNames.filter(({ id }) => !named.has(id));
  return replacing(ofGuests, renamed([...ofGuests, ...known], queued, 0));
}

async function guestRecords(ids: string[]): Promise<LocalRecord[]> {
  const found = await Promise.all(ids.map(getLocal));
  return found.filter((local) => local !== undefined)
    .filter(({ owner, status }) => !owner && status !== "open");
}
