/** Lines of one kind from three different records, which say more in a row. */
import type { Analysis, Finding } from "../analysis.ts";
import { standingAlone } from "../findings/gatherings.ts";
import { isSelfAddressed } from "../findings/stance.ts";
import { imageAt } from "../findings/voice.ts";
import { FIRST_PERSON } from "../text/lexicon.ts";
import type { MarkerKind } from "../text/markers.ts";
import { lengthOf, sentenceOf, wordsIn } from "../text/prose.ts";
import type { DatedProse } from "./entry.ts";
import { heaviest, type Recollector, sourceOf } from "./past.ts";

const MAX_LINE_WORDS = 22;

interface Line {
  at: number;
  text: string;
}

interface Series {
  /** Follows "you". */
  does: string;
  weight: number;
  lineOf(run: Analysis | DatedProse): Line | undefined;
  ask(line: string): string;
}

/** The first sentence of this kind whose marker matches, if it can be quoted whole. */
function claims(kind: MarkerKind, words = /./): Series["lineOf"] {
  return (run) => {
    const marker = standingAlone(run, run.markers(kind)).find((
      { key, first },
    ) =>
      words.test(key) && sentenceOf(run, first).end - first <= MAX_LINE_WORDS
    );
    return marker && { at: marker.first, text: run.quote.from(marker.first) };
  };
}

function sentenceWith(kind: MarkerKind): Series["lineOf"] {
  return (run) => {
    const [marker] = run.markers(kind);
    return marker &&
      {
        at: marker.first,
        text: run.quote.around(marker.first, MAX_LINE_WORDS),
      };
  };
}

function ownQuestion(run: Analysis | DatedProse): Line | undefined {
  const question = run.sentences.findLast((sentence) =>
    isSelfAddressed(run, sentence) && lengthOf(sentence) <= MAX_LINE_WORDS &&
    wordsIn(run, sentence).some(({ key }) => FIRST_PERSON.has(key))
  );
  return question &&
    { at: question.first, text: run.quote.from(question.first) };
}

function comparison(run: Analysis | DatedProse): Line | undefined {
  const image = run.markers("comparison").slice(0, 40)
    .flatMap((marker) => imageAt(run, marker))
    .find(({ first, end }) => end - first > 3);
  return image && { at: image.first, text: run.quote.around(image.first, 16) };
}

const SERIES: Series[] = [{
  does: "make a wish",
  weight: 1.5,
  lineOf: claims("wish", /wish|want|long/),
  ask: (line) => `Is ${line} the same wish as the others, or a new one?`,
}, {
  does: "say what you love",
  weight: 1.4,
  lineOf: claims("taste", /love|adore/),
  ask: (line) => `What does ${line} have in common with the other two?`,
}, {
  does: "say what you cannot stand",
  weight: 1.5,
  lineOf: claims("taste", /hate|loathe|detest|stand|bear/),
  ask: (line) => `What does ${line} have in common with the other two?`,
}, {
  does: "say what you cannot do",
  weight: 1.3,
  lineOf: claims("inability"),
  ask: (line) => `Would you still stand by ${line} on a better day?`,
}, {
  does: "say what you always or never do",
  weight: 1.3,
  lineOf: claims("rule"),
  ask: (line) => `Can you think of one exception to ${line}?`,
}, {
  does: "say what you keep doing",
  weight: 1.5,
  lineOf: claims("habit"),
  ask: (line) => `When did you first notice that ${line}?`,
}, {
  does: "wonder about something",
  weight: 1.3,
  lineOf: claims("wondering"),
  ask: (line) => `What is your best guess, after ${line}?`,
}, {
  does: "put a question to yourself",
  weight: 1.4,
  lineOf: ownQuestion,
  ask: (line) => `Does ${line} have the same answer as the other two?`,
}, {
  does: "name a feeling of your own",
  weight: 1.2,
  lineOf: sentenceWith("feeling"),
  ask: (line) => `What was the hour like before ${line}?`,
}, {
  does: "say that something beats all that you have known",
  weight: 1.4,
  lineOf: sentenceWith("extreme"),
  ask: (line) => `What held the record before ${line}?`,
}, {
  does: "reach for a comparison",
  weight: 1.05,
  lineOf: comparison,
  ask: (line) => `Where did the picture in ${line} come from?`,
}];

/**
 * The third line is news. After that, a count would shift as old records pass
 * out of the thirty, so it is said when the middle line of the last three is
 * the longest: one time in three, and never twice running.
 */
function isDue(lines: Line[]): boolean {
  const [last, middle, first] = lines.map(({ text }) => text.length);
  return lines.length === 3 ||
    (lines.length > 4 && middle > Math.max(first, last));
}

function follow(
  analysis: Analysis,
  past: DatedProse[],
  { does, weight, lineOf, ask }: Series,
): Finding | undefined {
  const own = lineOf(analysis);
  if (!own) return undefined;
  const earlier: (Line & { entry: DatedProse })[] = [];
  for (const entry of past) {
    const line = lineOf(entry);
    // `isDue` counts no further, and each record costs a search.
    if (line && earlier.push({ ...line, entry }) === 4) break;
  }
  const [second, first] = earlier;
  if (!isDue([own, ...earlier])) {
    // A line from the last few records is still fresh in its writer's mind.
    if (!second || past.indexOf(second.entry) < 2 || second.text === own.text) {
      return undefined;
    }
    const source = sourceOf(second.entry, analysis);
    return {
      weight: weight - 0.6,
      isStandby: true,
      paragraph:
        `You ${does} here, as you did on ${source.date}. Then it was ${second.text} Now it is ${own.text}`,
      at: [own.at],
      source,
    };
  }
  const lines = new Set([first, second, own].map(({ text }) => text));
  if (lines.size < 3 || !second.entry.isQuotable()) return undefined;
  const source = sourceOf(first.entry, analysis);
  return {
    weight,
    paragraph:
      `Here and in two other records since ${source.date}, you ${does}. In order: ${
        [...lines].join(" ")
      }`,
    question: ask(own.text),
    at: [own.at],
    source,
  };
}

export const inSeries: Recollector = (analysis, past) =>
  heaviest(SERIES.map((series) => follow(analysis, past, series)));
