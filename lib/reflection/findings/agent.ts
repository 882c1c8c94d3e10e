/** What an agent is told besides: its subject, and how it met what it was given. */
import type { Analysis, Finding } from "../analysis.ts";
import { EMPTY_NOUNS, setOf } from "../text/lexicon.ts";
import { bestPlace } from "../text/lines.ts";
import { type Prose, readProse, substanceOf } from "../text/prose.ts";
import { createQuoter } from "../text/quotes.ts";
import { mainSubjects } from "../text/subjects.ts";
import { listed, place, spread, times } from "../wording.ts";

/** Words with which any prompt or note speaks of the practice itself. */
const INSTRUCTIONS = setOf(`
  write writing wrote written describe explore reflect consider stream
  consciousness freely stop stopping run session prompt please notice noticed
  continue practice honest honestly whatever
`);

export function subjectOfRun(analysis: Analysis): Finding | undefined {
  const { words, subjects, topics } = analysis;
  const [subject, second] = mainSubjects(subjects).filter(({ places }) =>
    places.length > 1
  );
  if (subject) {
    return {
      weight: 1,
      paragraph:
        `Going by what it names, this run is about “${subject.label}”: ${
          times(subject.places.length)
        }, ${spread(subject.places, words.length)}.${
          second ? ` Beside it stands “${second.label}”.` : ""
        }`,
      question: `What have you not yet said about “${subject.label}”?`,
    };
  }
  // "Memory" and "honesty" take no article, so they are not known for nouns.
  const commonest = topics.filter(({ key, places }) =>
    places.length > 1 && !EMPTY_NOUNS.has(key)
  )
    .slice(0, 3).map(({ key }) => `“${key}”`);
  return commonest.length === 0 ? undefined : {
    weight: 1,
    paragraph: `Going by the words that it returns to, this run is about ${
      listed(commonest)
    }.`,
    question: `What have you not yet said about ${commonest[0]}?`,
  };
}

/** The telling words of a prompt or note, each with its places in the run. */
function wordsFrom(
  given: Prose,
  run: Prose,
): { name: string; places: number[] }[] {
  const telling = given.words.filter(({ key, stem }) =>
    substanceOf(key, given.language) > 0.5 && !INSTRUCTIONS.has(key) &&
    !INSTRUCTIONS.has(stem) && !EMPTY_NOUNS.has(stem)
  );
  // "Forgetting" takes up "forget", so words are matched by how they begin.
  const rootOf = (stem: string) =>
    stem.replace(/(?<=.{3})(?:(.)\1(?=ing$|ed$))?(ing|ed|e)$/, "$1");
  const found = new Map(
    telling.map((
      { key, stem },
    ) => [rootOf(stem), { name: `“${key}”`, places: [] as number[] }]),
  );
  const openings = new Set([...found.keys()].map((root) => root.slice(0, 3)));
  for (const [stem, places] of run.places) {
    if (!openings.has(stem.slice(0, 3))) continue;
    const word = found.get(rootOf(stem));
    if (word) word.places = word.places.concat(places).sort((a, b) => a - b);
  }
  return [...found.values()].sort((a, b) => b.places.length - a.places.length);
}

function names(words: { name: string }[]): string {
  return listed(words.slice(0, 3).map(({ name }) => name));
}

export function howItMetPrompt(
  analysis: Analysis,
  prompt: string,
): string | undefined {
  const words = wordsFrom(readProse(prompt), analysis);
  if (words.length === 0) return undefined;
  const used = words.filter(({ places }) => places.length > 0);
  const unused = words.slice(used.length);
  if (used.length === 0) {
    return `The run went its own way, or found its own words: it never uses the prompt’s ${
      names(unused)
    }.`;
  }
  const places = used.flatMap(({ places }) => places).sort((a, b) => a - b);
  const [first, last] = [places[0], places.at(-1)!].map((at) =>
    at / analysis.words.length
  );
  const course = place(first) === place(last)
    ? `That is only ${place(last)}:`
    : last < 0.75
    ? `It starts ${place(first)}, and leaves ${
      used.length > 1 ? "them" : "it"
    } ${place(last)}, with`
    : `It starts ${place(first)}, and is still there ${place(last)}:`;
  return `From the prompt, the run takes up ${names(used)}. ${course} ${
    analysis.quote.around(places.at(-1)!)
  }${unused.length > 0 ? ` It never uses ${names(unused)}.` : ""}`;
}

export function howItMetObservation(
  analysis: Analysis,
  observation: string,
): string | undefined {
  const note = readProse(observation);
  if (note.words.length === 0) return undefined;
  const noted = `After your last run you noted ${
    createQuoter(note, false).from(0)
  }`;
  const words = wordsFrom(note, analysis);
  if (words.length === 0) return noted;
  const [{ name, places }] = words;
  return places.length === 0
    ? `${noted} This run does not use ${names(words)}.`
    : `${noted} This run comes back to ${name} ${times(places.length)}, as in ${
      analysis.quote.around(bestPlace(analysis, places))
    }`;
}
