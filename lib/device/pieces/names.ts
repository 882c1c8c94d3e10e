/** Naming pieces. A guest's names live on the device; an account's go by the outbox. */
import {
  type Naming,
  pieceIdOf,
  type PieceName,
  type PieceRecord,
  renamed,
} from "@/lib/record/pieces.ts";
import { queueChanges } from "../outbox/queue.ts";
import { guestContinuations } from "../records/guests.ts";
import { type Author, getLocal } from "../records/local.ts";
import { announce } from "../tabs.ts";
import { guestNames, replacing } from "./stores.ts";

export async function namePieces(
  namings: Naming[],
  author: Author | null,
): Promise<void> {
  if (author) {
    const changes = namings.map((naming) =>
      ({ kind: "piece", naming }) as const
    );
    return queueChanges(author, changes);
  }
  await changeGuestNames((names) =>
    replacing(names, renamed(names, namings, Date.now()))
  );
}

/**
 * Follows the deletion of a guest's record, as the server does an account's: the
 * name goes with a piece's last record, and a record left alone stays a piece.
 */
export async function leaveGuestPiece(deleted: PieceRecord): Promise<void> {
  const id = pieceIdOf(deleted);
  const hasOthers = await getLocal(id) !== undefined ||
    (await guestContinuations()).some(({ piece_id }) => piece_id === id);
  if (hasOthers) return namePieces([{ id }], null);
  await changeGuestNames((names) => names.filter((name) => name.id !== id));
}

async function changeGuestNames(
  change: (names: PieceName[]) => PieceName[],
): Promise<void> {
  await guestNames.update(({ names }) => {
    const changed = change(names);
    return changed.length > 0 ? { names: changed } : null;
  });
  announce();
}
