import type { JSX } from "preact";
import { listPieces, withOpenings } from "@/lib/device/pieces/pieces.ts";
import { type Account, revision } from "@/lib/device/state.ts";
import { PieceList } from "@/lib/ui/pieces/PieceList.tsx";
import { ReadersPage } from "@/lib/ui/ReadersPage.tsx";
import { useAsync } from "@/lib/ui/use_async.ts";

const READING = <p class="history-loading muted">Reading your pieces…</p>;

export default function Pieces(): JSX.Element {
  return <ReadersPage page={AllPieces} waiting={READING} heading="h2" />;
}

function AllPieces({ account }: { account: Account | null }): JSX.Element {
  const { value } = useAsync(async () => {
    const { pieces, problem } = await listPieces(account);
    return { pieces: await withOpenings(pieces, account), problem };
  }, [revision.value]);
  return value ? <PieceList {...value} /> : READING;
}
