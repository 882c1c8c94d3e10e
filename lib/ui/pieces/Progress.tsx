import type { JSX } from "preact";
import type { Piece } from "@/lib/record/pieces.ts";
import { formatNumber, plural } from "../format.ts";

/** `1,240 of 5,000 words in 3 records`. */
export function describeProgress(
  { words, goal_words, records }: Piece,
): string {
  const where = `in ${plural(records, "record")}`;
  if (!goal_words) return `${plural(words, "word")} ${where}`;
  return words < goal_words
    ? `${formatNumber(words)} of ${plural(goal_words, "word")}, ${where}`
    : `${plural(words, "word")} ${where}. The goal of ${
      formatNumber(goal_words)
    } is met`;
}

export function Progress({ piece }: { piece: Piece }): JSX.Element {
  return (
    <div class="piece-progress">
      {piece.goal_words && (
        <progress
          aria-label="Words towards the goal"
          value={piece.words}
          max={piece.goal_words}
        />
      )}
      <p class="muted small">{describeProgress(piece)}.</p>
    </div>
  );
}
