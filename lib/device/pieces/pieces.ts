/** A writer's pieces, from the account and the device together. */
import { excerptsOf, withSafeName } from "@/lib/care/mod.ts";
import {
  inWritingOrder,
  isNamed,
  type Piece,
  pieceIdOf,
  type PieceName,
  piecesOf,
  renamed,
} from "@/lib/record/pieces.ts";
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
  /** No account has any of it, so its name stays on the device too. */
  isGuests: boolean;
  problem?: string;
}

type Device = Awaited<ReturnType<typeof readDevice>>;

/** Never fails. */
export async function listPieces(account: Account | null): Promise<Pieces> {
  // The device first: then whatever it calls sent is in the server's answer.
  const device = await readDevice(account);
  try {
    const known = account ? await fetchPieces(account) : [];
    return { pieces: await merge(device, known) };
  } catch (error) {
    return { pieces: await merge(device), problem: messageOf(error) };
  }
}

/** Adds the device's records and names to the server's list, or to its last. */
async function merge(device: Device, fresh?: Piece[]): Promise<Piece[]> {
  const known = fresh ?? device.remembered;
  const byId = new Map(known.map((piece) => [piece.id, piece]));
  const uncounted = device.copies.filter(({ summary, status }) => {
    const piece = byId.get(pieceIdOf(summary));
    if (status !== "sent") return summary.id !== piece?.last_record_id;
    // The server does not know that an unsent record or name made this a piece.
    if (!piece && !summary.piece_id) return true;
    return !fresh && summary.created_at > (piece?.updated_at ?? -Infinity);
  }).map(({ summary }) => summary);
  const names = namesOf(device, known);
  const later = [...uncounted, ...device.ofGuests];
  const ids = new Set([...later, ...known, ...names].map(pieceIdOf));
  const firsts = (await guestRecords([...ids]))
    .map(({ summary }) => summary).filter(({ piece_id }) => !piece_id);
  return piecesOf([...later, ...firsts], names, known)
    .filter(({ records }) => records > 0);
}

export async function findPiece(
  id: string,
  account: Account | null,
): Promise<Piece | undefined> {
  const { pieces } = await listPieces(account);
  return pieces.filter((piece) => piece.id === id).map(withSafeName)[0];
}

/** Gives each piece with no name its first lines, where they may be quoted. */
export async function withOpenings(
  pieces: Piece[],
  account: Account | null,
): Promise<Piece[]> {
  const ids = pieces.filter(({ title }) => !title).map(({ id }) => id);
  const firsts = await recordsWithIds(ids, account);
  return Promise.all(pieces.map(async (piece) => {
    if (piece.title) return withSafeName(piece);
    // The record that gave the piece its id may have been deleted.
    const first = firsts.get(piece.id) ??
      (await readPiece(piece.id, account))?.parts[0];
    const shown = first && excerptsOf(first);
    return { ...piece, opening: shown?.title ?? shown?.opening };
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
  const listed = await merge(
    device,
    problem ? undefined : remote ? [remote] : [],
  );
  const [ofOne] = piecesOf(parts, renamed([], [{ id }], 0));
  const piece = listed.find((one) => one.id === id) ?? ofOne;
  if (piece.records === 0 && !problem) return undefined;
  const isGuests = local.filter(({ owner }) => !owner).length === piece.records;
  return { ...piece, parts, isGuests, problem };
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
