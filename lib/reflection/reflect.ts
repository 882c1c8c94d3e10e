import { callsForCare } from "@/lib/care/mod.ts";
import { keyPhrasesOf } from "./echoes.ts";
import { ARC } from "./findings/arc.ts";
import { PACE } from "./findings/pace.ts";
import { RETURNS } from "./findings/returns.ts";
import { SHOTS } from "./findings/shots.ts";
import { AVOIDANCE, STANCE } from "./findings/stance.ts";
import { measurementsOf } from "./measurements.ts";
import { analyse, type Analysis, type Finding } from "./analysis.ts";
import { readProse } from "./prose.ts";
import { titleOf } from "./title.ts";
import { passagesOf, sharedWith, sketchOf } from "./trace.ts";
import type {
  Earlier,
  Reflected,
  Reflection,
  ReflectOptions,
} from "./types.ts";
import { UNREAD } from "./wording.ts";

/** A reflection holds at most one finding from each. */
const FAMILIES = [RETURNS, AVOIDANCE, STANCE, ARC, PACE, SHOTS];

/** Fewer words than this hold no pattern that chance would not explain. */
const MIN_WORDS = 40;
const WORDS_PER_PARAGRAPH = 60;
const MAX_PARAGRAPHS = 4;
/** A weaker finding is used only when there would otherwise be too little. */
const WORTH_SAYING = 1;
const WORTH_FILLING_IN = 0.5;

const NOTE = `Computed by counting words and timing pauses. ${UNREAD}`;
const NOT_ENGLISH_NOTE =
  "Its word lists are English, so here it looked only at repetition, sentences and pace.";

export function reflect(
  record: Reflected,
  { isPublic = false, earlier = [], ignoreCare = false }: ReflectOptions = {},
): Reflection {
  const care = callsForCare(record.text);
  const isSilent = care && !ignoreCare;
  const analysis = analyse(
    isSilent ? { ...record, text: "" } : record,
    isPublic,
  );
  const isShort = analysis.words.length < MIN_WORDS;
  const chosen = isShort ? [] : choose(analysis);
  const findings = chosen.length > 0 ? chosen : [tooLittle(isShort)];
  const passages = passagesOf(analysis);
  const repeats = repeated(passages, earlier);
  const keyPhrases = keyPhrasesOf(analysis);
  const question = isSilent ? "" : findings[0].question;
  return {
    care,
    title: isSilent ? "" : titleOf(analysis, findings),
    paragraphs: isSilent
      ? []
      : findings.map(({ paragraph }) => tidy(paragraph)),
    privateParagraphs: repeats
      ? [`This run mostly repeats the one of ${repeats.day}.`]
      : [],
    links: [],
    question,
    note: analysis.language === "english" || isShort
      ? NOTE
      : `${NOTE} ${NOT_ENGLISH_NOTE}`,
    repeats,
    measurements: measurementsOf(analysis),
    keyPhrases,
    trace: { phrases: keyPhrases, sketch: sketchOf(passages), question },
  };
}

function repeated(
  passages: Uint32Array,
  earlier: Earlier[],
): Reflection["repeats"] {
  return earlier.map((run) => {
    const sketch = "text" in run
      ? sketchOf(passagesOf(readProse(run.text)))
      : run.trace.sketch ?? [];
    const share = Math.round(sharedWith(passages, sketch) * 100) / 100;
    return { id: run.id, day: run.day, share };
  }).sort((a, b) => b.share - a.share).find(({ share }) => share > 0.5) ?? null;
}

/** What stands out most comes first, and nothing is discussed twice. */
function choose(analysis: Analysis): Finding[] {
  const ranked = FAMILIES.flatMap((family) =>
    family.flatMap((find) => {
      const finding = find(analysis);
      return finding && finding.weight >= WORTH_FILLING_IN
        ? [{ ...finding, family }]
        : [];
    })
  ).sort((a, b) => b.weight - a.weight);
  const room = Math.min(
    MAX_PARAGRAPHS,
    1 + Math.ceil(analysis.words.length / WORDS_PER_PARAGRAPH),
  );
  const chosen: typeof ranked = [];
  const consider = (finding: typeof ranked[number]) => {
    const isWanted = finding.weight >= WORTH_SAYING || chosen.length < 3;
    const isNew = chosen.every((other) =>
      other.family !== finding.family && !overlaps(analysis, other, finding)
    );
    if (chosen.length < room && isWanted && isNew) chosen.push(finding);
  };
  // The rhythm is the one thing that rereading cannot show, so it has a seat.
  ranked.filter(({ family, weight }) =>
    family === PACE && weight >= WORTH_SAYING
  ).slice(0, 1).forEach(consider);
  ranked.forEach(consider);
  return chosen.sort((a, b) => b.weight - a.weight);
}

function overlaps({ words }: Analysis, a: Finding, b: Finding): boolean {
  const isSamePlace = a.at !== undefined && b.at !== undefined &&
    words[a.at].sentence === words[b.at].sentence && Math.abs(a.at - b.at) < 25;
  const isSameSubject = !!a.subject && !!b.subject &&
    (a.subject.includes(b.subject) || b.subject.includes(a.subject));
  return isSamePlace || isSameSubject;
}

function tooLittle(isShort: boolean): Finding {
  return {
    weight: 0,
    paragraph: isShort
      ? "This is too short for counting to find a pattern in it. What it says, you can see better by reading it again."
      : "Counting found nothing that stands out here. That is a limit of counting, and says nothing about the text.",
    question: "What would the next sentence have been?",
    title: isShort ? "a few words only" : undefined,
  };
}

function tidy(paragraph: string): string {
  return paragraph.replace(/ {2,}/g, " ").trim();
}
