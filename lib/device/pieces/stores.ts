/** What the device keeps of pieces, apart from their records. */
import type { Piece, PieceName } from "@/lib/record/pieces.ts";
import { accountStore, deviceStore, Stored } from "../store.ts";

/** The names and goals that were given with nobody signed in. */
export const guestNames = new Stored(deviceStore, "pieces", (stored) => ({
  names: (Object(stored).names ?? []) as PieceName[],
}));

/** The account's pieces as the server last listed them, to be used offline. */
export const accountPieces = new Stored(accountStore, "pieces", (stored) => ({
  pieces: (Object(stored).pieces ?? []) as Piece[],
}));

/** The list with `fresh` in place of those that have the same ids. */
export function replacing<One extends { id: string }>(
  list: One[],
  fresh: One[],
): One[] {
  const ids = new Set(fresh.map(({ id }) => id));
  return [...fresh, ...list.filter(({ id }) => !ids.has(id))];
}
