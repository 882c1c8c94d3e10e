/** Every request that carries a piece's name, to the server or from it. */
import type { RecordPage } from "@/lib/record/listing.ts";
import type { Naming, Piece } from "@/lib/record/pieces.ts";
import { api } from "../api.ts";
import type { Author } from "../records/local.ts";
import { storedAccount } from "../state.ts";
import { accountPieces, replacing } from "./stores.ts";
import { decryptListed, decryptTitle } from "../encryption/reading.ts";
import { encryptNaming, sendingKey } from "../encryption/sending.ts";
import { isLocked } from "../encryption/status.ts";

/** After this long, what the device remembers serves the writer better. */
const PATIENCE_MS = 5000;

export async function fetchPieces(account: Author): Promise<Piece[]> {
  const reply = await api<{ pieces: Piece[] }>("GET", "/api/pieces", {
    userId: account.id,
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  // Only the device may quote a record, having read it all: see discretion.ts.
  const pieces = await Promise.all(
    reply.pieces.map(({ opening: _, ...piece }) => decryptTitle(piece)),
  );
  await remember(account, () => pieces);
  return pieces;
}

/** A piece with the texts of all its records, oldest first. */
export async function fetchPiece(
  account: Author,
  id: string,
): Promise<Piece & Pick<RecordPage, "sessions">> {
  const read = (query = "") =>
    api<Piece & RecordPage>("GET", pathOf(id) + query, { userId: account.id });
  const piece = await read();
  for (let { cursor } = piece; cursor;) {
    const page = await read(`?${new URLSearchParams({ cursor })}`);
    piece.sessions.push(...page.sessions);
    cursor = page.cursor;
  }
  return decryptTitle({
    ...piece,
    sessions: await decryptListed(piece.sessions),
  });
}

export async function sendNaming(
  author: Author,
  naming: Naming,
): Promise<void> {
  const { id, ...body } = await encryptNaming(naming, await sendingKey(author));
  const piece = await decryptTitle(
    await api<Piece>("PUT", pathOf(id), {
      body,
      userId: author.id,
    }),
  );
  await remember(author, (known) => replacing(known, [piece]));
}

function pathOf(id: string): string {
  return `/api/pieces/${encodeURIComponent(id)}`;
}

async function remember(
  account: Author,
  change: (known: Piece[]) => Piece[],
): Promise<void> {
  // Another tab may have signed out, or locked, while the answer was on its way.
  if ((await storedAccount.load())?.id !== account.id) return;
  const keep = (piece: Piece) =>
    isLocked.value ? { ...piece, title: null } : piece;
  await accountPieces.update(({ pieces }) => ({
    pieces: change(pieces).map(keep),
  }))
    .catch(() => {});
}
