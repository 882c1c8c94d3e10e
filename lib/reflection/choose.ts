/** Which findings a reflection has room for. */
import type { Analysis, Finder, Finding } from "./analysis.ts";
import { ARC } from "./findings/arc.ts";
import { AVOIDANCE } from "./findings/avoidance.ts";
import { GATHERINGS } from "./findings/gatherings.ts";
import { PACE } from "./findings/pace.ts";
import { RETURNS } from "./findings/returns.ts";
import { SHOTS } from "./findings/shots.ts";
import { FEELING, STANCE } from "./findings/stance.ts";
import { IMAGES, VOICE } from "./findings/voice.ts";

const OF_WORDS = [
  RETURNS,
  AVOIDANCE,
  STANCE,
  GATHERINGS,
  FEELING,
  IMAGES,
  VOICE,
  ARC,
];
const OF_RHYTHM = [PACE, SHOTS];

const WORDS_PER_PARAGRAPH = 60;
const MAX_PARAGRAPHS = 4;
const MAX_MEMORIES = 2;
const SHORT_RUN_WORDS = 200;
const WORTH_SAYING = 1;
/** One weaker finding is used when there would otherwise be none. */
const BETTER_THAN_NOTHING = 0.65;

export interface Candidate extends Finding {
  /** A reflection has one finding from a family, or two from memory. */
  family: Finder[];
  find?: Finder;
}

/** An empty family that tags the findings of `memory/`, which are computed elsewhere. */
const MEMORY: Finder[] = [];

/** All that the run shows by itself, heaviest first. */
export function findAll(analysis: Analysis): Candidate[] {
  return [...OF_WORDS, ...OF_RHYTHM].flatMap((family) =>
    family.flatMap((find) => {
      const finding = find(analysis);
      return finding ? [{ ...finding, family, find }] : [];
    })
  ).sort((a, b) => b.weight - a.weight);
}

interface Choice {
  own: Candidate[];
  memories: Finding[];
  /** The latest earlier records. A finding that they share is given less weight. */
  recent: Analysis[];
  /** How many paragraphs are taken already. */
  taken: number;
}

/** What stands out most comes first, and nothing is discussed twice. */
export function choose(
  analysis: Analysis,
  { own, memories, recent, taken }: Choice,
): Candidate[] {
  const ranked: Candidate[] = [
    ...memories.map((finding) => ({ ...finding, family: MEMORY })),
    ...own.map((finding) => ({
      ...finding,
      weight: finding.weight - staleness(finding, recent),
    })),
  ].sort((a, b) => b.weight - a.weight);
  const strong = ranked.filter(({ weight }) => weight >= WORTH_SAYING);
  const room = Math.min(
    MAX_PARAGRAPHS,
    1 + Math.ceil(analysis.words.length / WORDS_PER_PARAGRAPH),
  ) - taken;
  // Reserve a place for pace and for memory: a writer cannot see those by rereading.
  const seated = [MEMORY, PACE].flatMap((family) =>
    strong.find((finding) => finding.family === family) ?? []
  );
  const chosen: Candidate[] = [];
  for (const finding of new Set([...seated, ...strong])) {
    const kin = chosen.filter(({ family }) => family === finding.family);
    const isNew = kin.length < (finding.family === MEMORY ? MAX_MEMORIES : 1) &&
      !chosen.some((other) => overlaps(analysis, other, finding));
    if (isNew && chosen.length < room) chosen.push(finding);
  }
  const isMemory = ({ family }: Candidate) => family === MEMORY;
  // A short run has little of its own to show, so it leans more on memory.
  const leans = analysis.words.length < SHORT_RUN_WORDS &&
    chosen.length < room && !chosen.some(isMemory);
  const filler = ranked.find((finding) =>
    finding.weight < WORTH_SAYING && finding.weight >= BETTER_THAN_NOTHING &&
    (isMemory(finding) && !finding.isStandby ? leans : chosen.length === 0)
  );
  if (filler) chosen.push(filler);
  return chosen.sort((a, b) => b.weight - a.weight);
}

/** A question about what was said goes before one about a pause or a shot. */
export function inOrderOfAsking(chosen: Candidate[]): Finding[] {
  const rank = ({ weight, family }: Candidate) =>
    weight - (OF_RHYTHM.includes(family) ? 1 : 0);
  return chosen.toSorted((a, b) => rank(b) - rank(a));
}

function staleness({ family, find }: Candidate, recent: Analysis[]): number {
  if (!OF_WORDS.includes(family)) return 0;
  return 0.4 *
    recent.filter((other) => (find?.(other)?.weight ?? 0) >= WORTH_SAYING)
      .length;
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
