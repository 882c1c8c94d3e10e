import { asNoun } from "./findings/returns.ts";
import type { Analysis, Finding } from "./analysis.ts";
import { number } from "./wording.ts";

const THREE_TO_FIVE_WORDS = /^[\p{L}\p{M}'-]+( [\p{L}\p{M}'-]+){2,4}$/u;

/** Three to five lowercase words, the writer's own where the text has some. */
export function titleOf(analysis: Analysis, findings: Finding[]): string {
  const [first, second] = analysis.topics.filter(({ article }) => article)
    .slice(0, 2).map(asNoun);
  const minutes = Math.round(analysis.record.duration_seconds / 60);
  const strong = findings.filter(({ weight }) => weight >= 1.4);
  const candidates = [
    ...strong.map(({ title }) => title),
    second && `${first} and ${second}`,
    ...findings.map(({ title }) => title),
    first && `a note on ${first}`,
    minutes > 1 ? `${number(minutes)} minutes of writing` : undefined,
  ];
  return candidates.map((title) => title?.toLowerCase())
    .find((title) => title && THREE_TO_FIVE_WORDS.test(title)) ??
    "words on the page";
}
