/** Findings about voice: comparisons, the length of sentences, and the use of "I". */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { CONNECTIVES, FIRST_PERSON, PERSONS } from "../text/lexicon.ts";
import {
  closesClause,
  lengthOf,
  type Prose,
  sentenceOf,
  type Span,
  type Word,
  wordsIn,
} from "../text/prose.ts";
import { counted, listed, number, place, times } from "../wording.ts";

const MAX_IMAGE_WORDS = 12;

export function unit({ language }: Analysis): string {
  return language === "unspaced" ? "character" : "word";
}

/** A comparison up to the end of its clause, if that is near. */
export function imageAt(
  prose: Prose,
  { first, end }: Span,
  most = MAX_IMAGE_WORDS,
): Span[] {
  const { words } = prose;
  for (
    let last = end;
    last < Math.min(words.length, first + most);
    last++
  ) {
    // It has run on into another clause.
    if (
      /^(i|he|she|we|they|is|are|was|were|has|have|had)$/.test(words[last].key)
    ) return [];
    const isEnd = closesClause(prose, last) ||
      /^(and|but|when|while|so|because|until)$/.test(words[last + 1].key);
    if (!isEnd) continue;
    // "Like a long, low cloud" is not over at its comma.
    const isCut = CONNECTIVES.has(words[last].key) || words[last].isSpoken ||
      (last === end && closesClause(prose, last) &&
        words[last + 1]?.sentence === words[last].sentence &&
        !CONNECTIVES.has(words[last + 1].key));
    if (!isCut) return [{ first, end: last + 1 }];
  }
  return [];
}

const comparisons: Finder = (analysis) => {
  const { markers, quote, pick } = analysis;
  const spans = markers("comparison").slice(0, 40).flatMap((marker) =>
    imageAt(analysis, marker, analysis.isPublic ? 6 : undefined)
  );
  const images = [...new Set(spans.map(quote.phrase))].slice(0, 4);
  if (images.length < 2 || images.join(" ").split(" ").length < 8) {
    return undefined;
  }
  return {
    weight: Math.min(
      1.9,
      weigh(
        images.length / Math.sqrt(Math.max(300, analysis.words.length)),
        0.095,
      ),
    ),
    paragraph: `${
      pick(
        "Out of their sentences, your comparisons make a list of their own:",
        "Here is what you said things were like:",
      )
    } ${listed(images)}.`,
    question: `Where did ${images.at(-1)} come from?`,
  };
};

const lateArrival: Finder = (analysis) => {
  const { words, quote, language } = analysis;
  if (language !== "english" || words.length < 200) return undefined;
  const isOwn = ({ key }: Word) => FIRST_PERSON.has(key);
  const at = words.findIndex(isOwn);
  if (at < 0 || words[at].isSpoken) return undefined;
  const isOnce = at === words.findLastIndex(isOwn);
  if (!isOnce && at < Math.max(150, words.length * 0.45)) return undefined;
  const isOneOfUs = words.slice(0, isOnce ? undefined : at).some(({ key }) =>
    PERSONS.we.has(key)
  );
  return {
    weight: isOneOfUs ? 1.15 : 1.6,
    paragraph: isOnce
      ? `In all these words there is a single “I”, “me” or “my”. It comes ${
        place(at / words.length)
      }: ${quote.around(at)}`
      : `You write about ${
        counted(Math.round(at / 10) * 10, "word")
      } before the first “I”, “me” or “my”. It arrives with ${
        quote.around(at)
      }`,
    question: `Where were you in all this, before ${
      quote.from(sentenceOf(analysis, at).first, 12)
    }?`,
    at: [at],
  };
};

const shortLine: Finder = (analysis) => {
  const { sentences, quote, language } = analysis;
  if (language !== "english") return undefined;
  const index = sentences.findIndex((sentence, i) => {
    const length = lengthOf(sentence);
    if (i === 0 || length < 3 || length > 6 || sentence.stop !== ".") {
      return false;
    }
    const words = wordsIn(analysis, sentence);
    return lengthOf(sentences[i - 1]) >= Math.max(40, length * 8) &&
      words[0].key === "i" &&
      !words.some(({ isSpoken }) => isSpoken) &&
      !analysis.words[sentence.first - 1].isSpoken;
  });
  if (index < 0) return undefined;
  const [long, short] = sentences.slice(index - 1);
  return {
    weight: 1.2,
    paragraph: `After a sentence of about ${
      counted(Math.round(lengthOf(long) / 5) * 5, "word")
    }, you need only ${number(lengthOf(short))} for this: ${
      quote.from(short.first)
    }`,
    question: `What would ${
      quote.from(short.first)
    } say if it were the long one?`,
    at: [short.first],
  };
};

const oneBreath: Finder = (analysis) => {
  const { sentences, words, quote } = analysis;
  const longest = sentences.reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  const length = lengthOf(longest);
  const usual = (words.length - length) / Math.max(1, sentences.length - 1);
  const inside = analysis.text.slice(
    words[longest.first].start,
    words[longest.end - 1].end,
  );
  if (length < 90 || /[.!?] /.test(inside)) return undefined;
  return {
    weight: Math.min(1.6, weigh(length / Math.max(usual, 12), 4.5)),
    paragraph: `One stretch runs for about ${
      counted(Math.round(length / 10) * 10, unit(analysis))
    } without a full stop. It sets out with ${
      quote.from(longest.first, 9)
    } and comes to rest on ${quote.upTo(longest.end - 1, 9)}`,
    question: `Why could ${quote.from(longest.first, 7)} not stop sooner?`,
    title: sentences.length < 4 ? "all in one breath" : undefined,
    at: [longest.first],
  };
};

const oneForI: Finder = ({ markers, quote }) => {
  const ones = markers("impersonal");
  if (ones.length < 3) return undefined;
  const at = ones.at(-1)!.first;
  return {
    weight: 1.3,
    paragraph: `You write “one” where you might have written “I”, at least ${
      times(ones.length)
    }. The last is ${quote.around(at)}`,
    question: `How does ${quote.from(at, 14)} sound in the first person?`,
    at: [at],
  };
};

export const IMAGES: Finder[] = [comparisons];
export const VOICE: Finder[] = [lateArrival, shortLine, oneBreath, oneForI];
