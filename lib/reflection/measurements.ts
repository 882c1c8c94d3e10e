import { isRetreat } from "@/lib/record/rhythm.ts";
import type { Piece } from "./piece.ts";

/** The figures behind a reflection. They quote nothing longer than a phrase. */
export interface Measurements {
  /** Only English is checked against word lists. */
  is_english: boolean;
  sentences: number;
  returning: { phrase: string; count: number }[];
  hedges: number;
  turns_away: number;
  longest_pause: { at_seconds: number; seconds: number; shots: number } | null;
  /** The pace of the last third, as a multiple of the first third's. */
  pace_change: number | null;
  shots: number;
  retreats: number;
}

export function measurementsOf(piece: Piece): Measurements {
  const { phrases, topics, markers, timing } = piece;
  const shots = piece.record.rhythm?.shots ?? [];
  const pause = timing?.pause;
  return {
    is_english: piece.language === "english",
    sentences: piece.sentences.length,
    returning: [...phrases.slice(0, 3), ...topics.slice(0, 3)]
      .filter(({ places }) => places.length > 1)
      .map(({ key, places }) => ({ phrase: key, count: places.length })),
    hedges: markers.hedge.length,
    turns_away: markers.turn.length,
    longest_pause: pause
      ? {
        at_seconds: Math.round(pause.atMs / 1000),
        seconds: Math.round(pause.ms / 100) / 10,
        shots: pause.shots.length,
      }
      : null,
    pace_change: timing?.paceChange
      ? Math.round(timing.paceChange * 100) / 100
      : null,
    shots: shots.length,
    retreats: shots.filter(isRetreat).length,
  };
}
