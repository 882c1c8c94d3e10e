import type { JSX } from "preact";
import type { WritingRecord } from "@/lib/record/record.ts";
import {
  cleanStretches,
  erasedCount,
  isRetreat,
  type Rhythm,
  shareKept,
  TYPO_CHARACTERS,
} from "@/lib/record/rhythm.ts";
import { countCjkCharacters } from "@/lib/record/words.ts";
import { formatClock } from "@/lib/record/time.ts";
import { formatNumber, formatShare, plural } from "../format.ts";

/** A run in numbers. */
export function Score({ record }: { record: WritingRecord }): JSX.Element {
  const { text, word_count, shots_fired, rhythm } = record;
  const characters = countCjkCharacters(text);
  const figures = [
    [word_count === 1 ? "word" : "words", formatNumber(word_count)],
    characters > 0 && ["characters", formatNumber(characters)],
    record.mode !== "import" &&
    [shots_fired === 1 ? "shot" : "shots", formatNumber(shots_fired)],
    rhythm &&
    [
      "of typing kept",
      formatShare(shareKept(text.length, erasedCount(rhythm))),
    ],
  ].filter((figure) => Array.isArray(figure));

  return (
    <>
      <dl class="figures">
        {figures.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {rhythm && <p class="shooting">{describeShooting(rhythm)}</p>}
    </>
  );
}

function describeShooting(rhythm: Rhythm): string {
  const { shots } = rhythm;
  if (shots.length === 0) return "Not one shot: a single clean stretch.";
  const retreats = shots.filter(isRetreat).length;
  const typos = shots.length - retreats;
  const longest = cleanStretches(rhythm)
    .reduce((best, next) => next.characters > best.characters ? next : best);
  const fixes = `${formatNumber(typos)} typo ${typos === 1 ? "fix" : "fixes"}`;
  return `${fixes} and ${
    plural(retreats, "retreat")
  } (erasing more than ${TYPO_CHARACTERS} characters in one go). Longest clean stretch: ` +
    `${plural(longest.characters, "character")} in ${
      formatClock(longest.ms / 1000)
    }.`;
}
