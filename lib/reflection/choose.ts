/** Which findings a reflection has room for. */
import type { Analysis, Finder, Finding } from "./analysis.ts";
import { ARC } from "./findings/arc.ts";
import { AVOIDANCE } from "./findings/avoidance.ts";
import { PACE } from "./findings/pace.ts";
import { RETURNS } from "./findings/returns.ts";
import { SHOTS } from "./findings/shots.ts";
import { FEELING, STANCE } from "./findings/stance.ts";
import { VOICE } from "./findings/voice.ts";

const OF_WORDS = [RETURNS, AVOIDANCE, STANCE, FEELING, VOICE, ARC];
const OF_RHYTHM = [PACE, SHOTS];

const WORDS_PER_PARAGRAPH = 60;
const MAX_PARAGRAPHS = 4;
const MAX_MEMORIES = 2;
const SHORT_RUN_WORDS = 200;
const WORTH_SAYING = 1;
/** One weaker finding is used when there would otherwise be none. */
const BETTER_THAN_NOTHING = 0.65;

interface Candidate extends Finding {
  /** A reflection has one finding from a family, or two from memory. */
  family: unknown;
}

interface Given {
  memories: Finding[];
  /** Said first, whatever its weight. */
  opening?: Finding;
  /** The last records. What was true of them too is less of a finding. */
  recent: Analysis[];
  /** Only memory can say anything of a few words. */
  isShort: boolean;
}

/** What stands out most comes first, and nothing is discussed twice. */
export function choose(
  analysis: Analysis,
  { memories, opening, isShort, recent }: Given,
): Finding[] {
  const ranked: Candidate[] = [
    ...memories.map((finding) => ({ ...finding, family: memories })),
    ...(isShort ? [] : [...OF_WORDS, ...OF_RHYTHM]).flatMap((family) =>
      family.flatMap((find) =>
        unlessUsual(find, analysis, OF_WORDS.includes(family) ? recent : [])
      )
        .map((finding) => ({
          ...finding,
          family,
          isOfRhythm: OF_RHYTHM.includes(family),
        }))
    ),
  ].sort((a, b) => b.weight - a.weight);
  const strong = ranked.filter(({ weight }) => weight >= WORTH_SAYING);
  const room = Math.min(
    MAX_PARAGRAPHS,
    1 + Math.ceil(analysis.words.length / WORDS_PER_PARAGRAPH),
  ) - (opening ? 1 : 0);
  // Rereading cannot show the rhythm or the other days, so each has a seat.
  const seated = [memories, PACE].flatMap((family) =>
    strong.find((finding) => finding.family === family) ?? []
  );
  const chosen: Candidate[] = [];
  for (const finding of new Set([...seated, ...strong])) {
    const kin = chosen.filter(({ family }) => family === finding.family);
    const isNew =
      kin.length < (finding.family === memories ? MAX_MEMORIES : 1) &&
      !chosen.some((other) => overlaps(analysis, other, finding));
    if (isNew && chosen.length < room) chosen.push(finding);
  }
  const isMemory = ({ family }: Candidate) => family === memories;
  // A short run has little of its own to show, so it leans more on memory.
  const leans = analysis.words.length < SHORT_RUN_WORDS &&
    chosen.length < room && !chosen.some(isMemory);
  const filler = ranked.find((finding) =>
    finding.weight < WORTH_SAYING && finding.weight >= BETTER_THAN_NOTHING &&
    (isMemory(finding) ? leans : chosen.length === 0)
  );
  if (filler) chosen.push(filler);
  chosen.sort((a, b) => b.weight - a.weight);
  return opening ? [opening, ...chosen] : chosen;
}

function unlessUsual(
  find: Finder,
  analysis: Analysis,
  recent: Analysis[],
): Finding[] {
  const finding = find(analysis);
  if (!finding) return [];
  const again = recent.filter((other) =>
    (find(other)?.weight ?? 0) >= WORTH_SAYING
  );
  return [{ ...finding, weight: finding.weight - again.length * 0.4 }];
}

function overlaps({ words }: Analysis, a: Finding, b: Finding): boolean {
  const isSamePlace = a.at?.some((here) =>
    b.at?.some((there) =>
      words[here].sentence === words[there].sentence &&
      Math.abs(here - there) < 25
    )
  );
  const isSameSubject = !!a.subject && !!b.subject &&
    (` ${a.subject} `.includes(` ${b.subject} `) ||
      ` ${b.subject} `.includes(` ${a.subject} `));
  return isSamePlace || isSameSubject;
}
