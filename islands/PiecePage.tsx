import type { JSX } from "preact";
import { readPiece, type WholePiece } from "@/lib/device/pieces/pieces.ts";
import { type Account, revision } from "@/lib/device/state.ts";
import { NotFound } from "@/lib/ui/NotFound.tsx";
import { PieceView } from "@/lib/ui/pieces/PieceView.tsx";
import { ReadersPage } from "@/lib/ui/ReadersPage.tsx";
import { type Loaded, useAsync } from "@/lib/ui/use_async.ts";

const OPENING = <h1 class="visually-hidden">Opening the piece</h1>;

/** One piece, to read through. */
export default function PiecePage(): JSX.Element {
  return <ReadersPage page={OnePiece} waiting={OPENING} />;
}

function OnePiece({ account }: { account: Account | null }): JSX.Element {
  const id = location.pathname.split("/")[2];
  const found: Loaded<WholePiece | undefined> = useAsync(async () => {
    const [shown, fresh] = [found.value, await readPiece(id, account)];
    // A network that drops must not take away the words that are being read.
    const isShorter = shown && fresh?.problem &&
      fresh.parts.length < shown.parts.length;
    return isShorter ? { ...fresh, parts: shown.parts } : fresh;
  }, [revision.value]);
  const piece = found.value;
  if (!found.isSettled) return OPENING;
  if (piece?.records) return <PieceView piece={piece} account={account} />;
  return (
    <NotFound noun="piece" problem={piece?.problem} isSignedIn={!!account} />
  );
}
