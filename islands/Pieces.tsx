import type { JSX } from "preact";
import {
  listPieces,
  withOpenings,
} from "@/lib/device/replica/queries/pieces.ts";
import { PieceList } from "@/lib/ui/pieces/PieceList.tsx";
import { ReadersPage } from "@/lib/ui/ReadersPage.tsx";
import { useQuery } from "@/lib/ui/use_query.ts";

const READING = <p class="history-loading muted">Reading your pieces…</p>;

export default function Pieces(): JSX.Element {
  return <ReadersPage page={AllPieces} waiting={READING} heading="h2" />;
}

function AllPieces(): JSX.Element {
  const { value, problem } = useQuery(() => listPieces().then(withOpenings));
  if (problem) {
    return <p class="problem">Your pieces could not be read. {problem}</p>;
  }
  return value ? <PieceList pieces={value} /> : READING;
}
