import type { JSX } from "preact";
import { type Piece, wordsADay } from "@/lib/record/pieces.ts";
import { formatDay, formatNumber, plural } from "../format.ts";
import { useToday } from "../use_today.ts";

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

function describePace(piece: Piece, today: string): string {
  if (!piece.goal_date || piece.words >= (piece.goal_words ?? 0)) return "";
  const [pace, date] = [wordsADay(piece, today), formatDay(piece.goal_date)];
  return pace
    ? ` Finishing by ${date} takes ${plural(pace, "word")} a day.`
    : ` Its date, ${date}, has passed.`;
}

export function Progress({ piece }: { piece: Piece }): JSX.Element {
  const today = useToday();
  return (
    <div class="piece-progress">
      {piece.goal_words && (
        <progress
          aria-label="Words towards the goal"
          value={piece.words}
          max={piece.goal_words}
        />
      )}
      <p class="muted small">
        {describeProgress(piece)}.{describePace(piece, today)}
      </p>
    </div>
  );
}
