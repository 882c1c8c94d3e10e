import { useRef } from "preact/hooks";
import type { Continuation } from "@/lib/device/replica/queries/continuation.ts";
import { isNewcomer } from "@/lib/device/replica/queries/newcomer.ts";
import type { Home } from "@/lib/device/replica/queries/home.ts";
import { useQuery } from "../use_query.ts";
import { useToday } from "../use_today.ts";

/** What the page knows of its writer, as things stood before the run. */
export interface Writer {
  home?: Pick<Home, "isFirstVisit"> & Partial<Home>;
  /** The piece that the address names; null if it cannot be found. */
  piece?: Continuation | null;
}

export function useWriter(
  pieceId: string | undefined,
  hasStarted: boolean,
): Writer {
  const today = useToday();
  const isFrozen = useRef(false);
  const { value } = useQuery(
    () =>
      isFrozen.current
        ? undefined
        : Promise.all([loadHome(today), loadPiece(pieceId)]),
    [pieceId, today],
  );
  // The results compare the run with the bests from before it.
  isFrozen.current = hasStarted && value !== undefined;
  const [home, piece] = value ?? [];
  return { home, piece };
}

/** A newcomer has no history, and so is spared the code that reads one. */
async function loadHome(today: string): Promise<Writer["home"]> {
  if (await isNewcomer()) return { isFirstVisit: true };
  return (await import("@/lib/device/replica/queries/home.ts")).loadHome(today);
}

async function loadPiece(id: string | undefined): Promise<Writer["piece"]> {
  if (!id) return undefined;
  const { loadContinuation } = await import(
    "@/lib/device/replica/queries/continuation.ts"
  );
  return await loadContinuation(id).catch(() => undefined) ?? null;
}
