import type { JSX } from "preact";
import { listPieces, withOpenings } from "@/lib/device/pieces/pieces.ts";
import { type Account, account, revision } from "@/lib/device/state.ts";
import { PieceList } from "@/lib/ui/pieces/PieceList.tsx";
import { useAsync } from "@/lib/ui/use_async.ts";
import { useSync } from "@/lib/ui/use_sync.ts";
import { WhenUnlocked } from "@/lib/ui/encryption/WhenUnlocked.tsx";

const READING = <p class="history-loading muted">Reading your pieces…</p>;

/** The key takes a reader's pieces off the page the moment that they leave. */
export default function Pieces(): JSX.Element {
  useSync();
  const reader = account.value;
  if (reader === undefined) return READING;
  return (
    <WhenUnlocked heading="h2" waiting={READING}>
      <Loading key={reader?.id} account={reader} />
    </WhenUnlocked>
  );
}

function Loading({ account }: { account: Account | null }): JSX.Element {
  const { value } = useAsync(async () => {
    const { pieces, problem } = await listPieces(account);
    return { pieces: await withOpenings(pieces, account), problem };
  }, [revision.value]);
  return value ? <PieceList {...value} /> : READING;
}
