import type { Analysis, Finding } from "./analysis.ts";
import { CONNECTIVES, FUNCTION_WORDS } from "./text/lexicon.ts";
import { bestLine } from "./text/lines.ts";
import { closesClause, keysOf, substanceOf, type Word } from "./text/prose.ts";
import { mainSubjects } from "./text/subjects.ts";

const THREE_TO_FIVE_WORDS =
  /^[\p{L}\p{M}'’.-]{1,24}( [\p{L}\p{M}'’.-]{1,24}){2,4}$/u;
/** A finding names the run only if it stands out this far. */
const NAMES_THE_RUN = 1.8;

/** Three to five lowercase words, the writer's own. No earlier record bears on it. */
export function titleOf(analysis: Analysis, findings: Finding[]): string {
  const strong = findings.filter(({ weight }) => weight >= NAMES_THE_RUN);
  const firstFit = (titles: (string | undefined)[]) =>
    titles.map((title) => title?.toLowerCase())
      .find((title) => title && THREE_TO_FIVE_WORDS.test(title));
  return firstFit([
    ...strong.map(({ title }) => title),
    ...fromSubjects(analysis),
    ...findings.filter(({ weight }) => weight >= 1).map(({ title }) => title),
  ]) ?? firstFit(fromClauses(analysis)) ?? "words on the page";
}

function fromSubjects({ subjects, language }: Analysis): string[] {
  const main = mainSubjects(subjects);
  if (language === "unspaced") {
    return [main.slice(0, 3).map(({ label }) => label).join(" ")];
  }
  if (language === "other") return [];
  const [first, second] = main.filter(({ places, label }) =>
    places.length > 1 && label.length > 2
  );
  if (!first) return [];
  const { label } = first;
  return [
    ...second ? [`${label} and ${second.label}`] : [],
    label,
    `about ${label}`,
    `a page about ${label}`,
  ];
}

/** In the middle of a clause, only an article or a word of substance starts well. */
function startsBadly({ key, opensClause }: Word): boolean {
  return !opensClause && FUNCTION_WORDS.has(key) &&
    !/^(the|an?|my|our|i)$/.test(key);
}

/** Words in a row that open a clause or an article's phrase, and end well. */
function fromClauses(analysis: Analysis): string[] {
  const { words, subjects, language, sentences } = analysis;
  if (sentences.length === 0) return [];
  const isTelling = (at: number) => substanceOf(words[at].key, language) > 0.5;
  const spans = [];
  const anchors = mainSubjects(subjects).slice(0, 3).flatMap(({ places }) =>
    places.slice(0, 8)
  );
  for (const [rank, anchor] of [...anchors, bestLine(analysis), 0].entries()) {
    for (let first = Math.max(0, anchor - 4); first <= anchor; first++) {
      for (
        let end = first + 1;
        end <= Math.min(first + 5, words.length);
        end++
      ) {
        if (end > anchor && end - first > 2 && isTelling(end - 1)) {
          const isOpen = words[first].opensClause &&
            !CONNECTIVES.has(words[first].key);
          const score = (words[first].opensClause ? 2 : 0) +
            (isOpen ? 0.5 : 0) + (closesClause(analysis, end - 1) ? 2 : 0) +
            (end - 1 === anchor ? 1 : 0) - rank / 8 -
            (startsBadly(words[first]) ? 2 : 0);
          spans.push({ first, end, score });
        }
        if (closesClause(analysis, end - 1)) break;
      }
    }
  }
  return spans.sort((a, b) => b.score - a.score).map((span) =>
    keysOf(analysis, span)
  );
}
