/** What the writing page knows of its writer. Import it late: it is heavy. */
import { mayQuote, recordCallsForCare } from "@/lib/care/mod.ts";
import { monthToReview } from "@/lib/record/months.ts";
import { latestUnfinished } from "@/lib/record/pieces.ts";
import { summarize, type WritingRecord } from "@/lib/record/record.ts";
import {
  BEST_KINDS,
  type BestKind,
  type Bests,
  talliesOf,
} from "@/lib/record/tally.ts";
import { refreshAccount } from "../account/account.ts";
import { type Continuation, continuationOf } from "../pieces/continuation.ts";
import { listPieces } from "../pieces/pieces.ts";
import { writerDay } from "../preferences.ts";
import type { Observed } from "../records/last_observation.ts";
import { type Account, loadState, preferences } from "../state.ts";
import { loadHistory } from "./history.ts";
import { recordsWithIds } from "./texts.ts";

export interface Home {
  /** There is no record, here or in the account. */
  isFirstVisit: boolean;
  wordsToday: number;
  /** Days in a row. It includes today only if `countsToday`. */
  streak: number;
  countsToday: boolean;
  /** The latest unfinished piece, if it has a name or may be quoted. */
  piece?: Continuation;
  /** As `2026-03`, in the first days of the month after. */
  monthToReview?: string;
  bests: Bests;
}

/** Never fails: offline, it tells what the device remembers. */
export async function loadHome(): Promise<Home> {
  await loadState();
  const today = writerDay(preferences.value, Date.now());
  const [{ stats, problems }, piece] = await Promise.all([
    loadHistory({ today }),
    pieceToContinue(),
  ]);
  const { words_by_day: words, totals, streaks, bests } = stats;
  return {
    isFirstVisit: totals.records === 0 && !problems.server,
    wordsToday: words[today] ?? 0,
    streak: streaks.current,
    countsToday: today in words,
    piece,
    monthToReview: monthToReview(today, Object.keys(words)),
    bests,
  };
}

/** The bests that a record beats. A first of its kind beats nothing. */
export function bestsBeaten(before: Bests, record: WritingRecord): BestKind[] {
  const [{ bests }] = talliesOf([summarize(record)]);
  return BEST_KINDS.filter((kind) =>
    (bests[kind]?.value ?? 0) > (before[kind]?.value ?? Infinity)
  );
}

/** Not if it or its record calls for care, or the record cannot be read to tell. */
export async function mayShowObservation(
  { recordId, line }: Observed,
  account: Account | null,
): Promise<boolean> {
  const record = (await recordsWithIds([recordId], account)).get(recordId);
  return !!record && !recordCallsForCare(record) && mayQuote(line);
}

async function pieceToContinue(): Promise<Continuation | undefined> {
  const account = await refreshAccount();
  const latest = latestUnfinished((await listPieces(account)).pieces);
  if (!latest) return;
  const piece = await continuationOf(latest, account);
  return piece.title || (piece.opening && piece.lastLines) ? piece : undefined;
}
