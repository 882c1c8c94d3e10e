/** What the writer has set out to do, more than once. */
import type { Finding } from "../analysis.ts";
import { EMPTY_NOUNS } from "../text/lexicon.ts";
import type { Markers } from "../text/markers.ts";
import { type Prose, substanceOf } from "../text/prose.ts";
import { counted } from "../wording.ts";
import { heaviest, type Recollector, sourceOf } from "./past.ts";

const INTENTION_WORDS = 6;
const SAME_VERBS = new Map([
  ["ring", "call"],
  ["phone", "call"],
  ["speak", "talk"],
  ["tidy", "clean"],
]);

/** What each intention is for, as "call dentist", with where it stands. */
export function intentionsOf(
  { words, markers }: Prose & { markers: Markers },
): Map<string, number> {
  return new Map(
    markers("intention").flatMap(({ first, end }): [string, number][] => {
      const ahead = words.slice(end, end + INTENTION_WORDS);
      const stop = ahead.findIndex(({ opensClause, key }) =>
        opensClause || /^(and|but|because|when|if|before)$/.test(key)
      );
      const [verb, ...rest] = (stop < 0 ? ahead : ahead.slice(0, stop))
        .filter(({ key }, i) => i > 0 || !/ly$|^just$/.test(key));
      if (!verb) return [];
      const object = rest.find(({ key, stem }) =>
        substanceOf(key, "english") === 1 && !EMPTY_NOUNS.has(stem)
      ) ?? rest.find(({ key }) =>
        /^(her|him|them)$/.test(key)
      );
      const standsAlone = substanceOf(verb.key, "english") === 1 &&
        !/^(write|close|stop|send|begin)$/.test(verb.key);
      const deed = SAME_VERBS.get(verb.key) ?? verb.key;
      return object || standsAlone
        ? [[`${deed} ${object?.stem ?? ""}`, first]]
        : [];
    }),
  );
}

export const intendedAgain: Recollector = (analysis, past) => {
  const own = intentionsOf(analysis);
  if (own.size === 0) return undefined;
  const theirs = past.map((entry) => ({
    entry,
    intentions: intentionsOf(entry),
  }));
  return heaviest([...own].map(([key, at]): Finding | undefined => {
    const same = theirs.filter(({ intentions }) => intentions.has(key));
    const first = same.at(-1);
    if (!first || (key.endsWith(" ") && same.length < 2)) return undefined;
    const source = sourceOf(first.entry, analysis);
    const line = first.entry.quote.from(first.intentions.get(key)!, 16);
    return {
      weight: Math.min(3, 1.6 + same.length * 0.5),
      paragraph: `You write ${analysis.quote.from(at, 16)} ${
        same.length > 1
          ? `You have set yourself this in ${
            counted(same.length, "earlier record")
          }, going back to`
          : "You set yourself the same on"
      } ${source.date}: ${line}`,
      question: `What stands between you and ${analysis.quote.from(at, 12)}?`,
      at: [at],
      subject: key.trim().split(" ").at(-1),
      source,
    };
  }));
};
