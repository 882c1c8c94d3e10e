import type { JSX } from "preact";
import { readPiece } from "@/lib/device/replica/queries/pieces.ts";
import { NotFound } from "@/lib/ui/NotFound.tsx";
import { PieceView } from "@/lib/ui/pieces/PieceView.tsx";
import { ReadersPage } from "@/lib/ui/ReadersPage.tsx";
import { useQuery } from "@/lib/ui/use_query.ts";

const OPENING = <h1 class="visually-hidden">Opening the piece</h1>;

/** One piece, to read through. */
export default function PiecePage(): JSX.Element {
  return <ReadersPage page={OnePiece} waiting={OPENING} />;
}

function OnePiece(): JSX.Element {
  const id = location.pathname.split("/")[2];
  const { value: piece, problem, isSettled } = useQuery(() => readPiece(id));
  if (!isSettled) return OPENING;
  return piece
    ? <PieceView piece={piece} />
    : <NotFound noun="piece" problem={problem} />;
}
