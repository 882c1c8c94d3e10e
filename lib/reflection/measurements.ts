import { isRetreat } from "@/lib/record/rhythm.ts";
import type { Analysis } from "./analysis.ts";
import type { Measurements } from "./types.ts";
import { isWhole } from "./withheld.ts";

export function measurementsOf(analysis: Analysis): Measurements {
  const { phrases, topics, markers, timing } = analysis;
  const shots = analysis.record.rhythm?.shots ?? [];
  const pause = timing?.pause;
  return {
    is_english: analysis.language === "english",
    sentences: analysis.sentences.length,
    returning: [...phrases.slice(0, 3), ...topics.slice(0, 3)]
      .filter(({ key, places }) => places.length > 1 && isWhole(key))
      .map(({ key, places }) => ({ phrase: key, count: places.length })),
    hedges: markers("hedge").length,
    turns_away: markers("turn").length,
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
