import { useRef } from "preact/hooks";
import type { Home } from "@/lib/device/history/home.ts";
import type { Continuation } from "@/lib/device/pieces/continuation.ts";
import { hasLocal } from "@/lib/device/records/local.ts";
import { account, author, isLoaded, revision } from "@/lib/device/state.ts";
import { useAsync } from "../use_async.ts";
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
  const authorId = author.value?.id;
  const isKnown = isLoaded.value && account.value !== undefined;
  const { value } = useAsync(
    () =>
      isKnown
        ? Promise.all([loadHome(), loadPiece(pieceId)])
          .then(([home, piece]) => ({ home, piece, authorId }))
        : undefined,
    [
      isKnown,
      authorId,
      pieceId,
      useFrozen(revision.value, hasStarted),
      useFrozen(useToday(), hasStarted),
    ],
  );
  // One writer's last lines must not wait on the screen for the next one's.
  return value && value.authorId === authorId ? value : {};
}

function useFrozen<T>(value: T, isFrozen: boolean): T {
  const last = useRef(value);
  if (!isFrozen) last.current = value;
  return last.current;
}

/** A newcomer has no history, and so is spared the code that reads one. */
async function loadHome(): Promise<Writer["home"]> {
  if (!author.value && !await hasLocal().catch(() => false)) {
    return { isFirstVisit: true };
  }
  return (await import("@/lib/device/history/home.ts")).loadHome();
}

async function loadPiece(id: string | undefined): Promise<Writer["piece"]> {
  if (!id) return undefined;
  const { loadContinuation } = await import(
    "@/lib/device/pieces/continuation.ts"
  );
  return await loadContinuation(id, account.value ?? null) ?? null;
}
