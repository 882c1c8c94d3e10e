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
import { lapsed } from "../signals.ts";
import { type Continuation, continuationOf } from "./continuation.ts";
import { loadStats } from "./figures.ts";
import { listPieces } from "./pieces.ts";
import { lastObserved } from "./records.ts";
import { loadCompleteness } from "./whereabouts.ts";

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
  /** The latest one, if it may be quoted. */
  observation?: string;
  bests: Bests;
}

/** Undefined while the writer's records are hidden, or none has arrived yet. */
export async function loadHome(today: string): Promise<Home | undefined> {
  const [stats, piece, observation, { isComplete, here }] = await Promise.all([
    loadStats({ today }),
    pieceToContinue(),
    observationToShow(),
    loadCompleteness(),
  ]);
  if (lapsed.value || (!isComplete && here === 0)) return undefined;
  const { words_by_day: words, totals, streaks, bests } = stats;
  return {
    isFirstVisit: totals.records === 0,
    wordsToday: words[today] ?? 0,
    streak: streaks.current,
    countsToday: today in words,
    piece,
    monthToReview: monthToReview(today, Object.keys(words)),
    observation,
    // A better run may be among those that have not arrived.
    bests: isComplete ? bests : {},
  };
}

/** The bests that a record beats. A first of its kind beats nothing. */
export function bestsBeaten(before: Bests, record: WritingRecord): BestKind[] {
  const [{ bests }] = talliesOf([summarize(record)]);
  return BEST_KINDS.filter((kind) =>
    (bests[kind]?.value ?? 0) > (before[kind]?.value ?? Infinity)
  );
}

/** A writer should not be greeted with their own worst line. */
async function observationToShow(): Promise<string | undefined> {
  const record = await lastObserved();
  const isSafe = record && !recordCallsForCare(record) &&
    mayQuote(record.observation!);
  return isSafe ? record.observation : undefined;
}

async function pieceToContinue(): Promise<Continuation | undefined> {
  const latest = latestUnfinished(await listPieces());
  if (!latest) return;
  const piece = await continuationOf(latest);
  return piece.title || (piece.opening && piece.lastLines) ? piece : undefined;
}
