/** Where the pace broke, and what came next. */
import { type Finder, weigh } from "../piece.ts";
import { sentenceOf, wordAt } from "../prose.ts";
import { WINDOW_MS } from "../timing.ts";
import { clock, comparedPace, duration, times } from "../wording.ts";

/** A pause this far into a sentence was still a pause before it. */
const SENTENCE_OPENING_WORDS = 2;

const longestPause: Finder = (piece) => {
  const { timing, words, quote, pick } = piece;
  const pause = timing?.pause;
  if (!pause || pause.offset >= words[words.length - 1].end) return undefined;
  const next = wordAt(piece, pause.offset);
  const { first } = sentenceOf(piece, next);
  const isBetween = next - first < SENTENCE_OPENING_WORDS;
  const length = duration(pause.ms);
  const fired = pause.shots.length > 0
    ? `, and fired ${times(pause.shots.length)},`
    : "";
  const where = next === first ? "just before" : "at the start of";
  const stop = isBetween
    ? pick(
      `You stopped longest${fired} ${where} this sentence: ${
        quote.from(first)
      } The pause lasted ${length}.`,
      `At ${clock(pause.atMs)} you stopped for ${length}${
        fired || ","
      } ${where} ${quote.from(first)} No other pause was longer.`,
    )
    : `You stopped longest${fired} in the middle of a sentence. You had written ${
      quote.upTo(next - 1, 10)
    } and after ${length} it went on: ${quote.from(next, 14)}`;
  const surge = pause.paceAfter >= 1.3
    ? ` For the next ${duration(WINDOW_MS)} you wrote ${
      comparedPace(pause.paceAfter)
    } your average.`
    : "";
  return {
    weight: Math.min(2.4, 1 + Math.log2(pause.lead)) + (fired ? 0.5 : 0) +
      (surge ? 0.2 : 0),
    paragraph: stop + surge,
    question: isBetween
      ? pick(
        `What else was on its way in the ${length} before ${
          quote.from(first, 8)
        }?`,
        `What did you decide in the ${length} at ${clock(pause.atMs)}?`,
      ).replace("the about", "the").replace(/[.?!]”\?$/, "”?")
      : `How else might ${quote.upTo(next - 1, 8)} have ended?`,
    at: next,
  };
};

const fastest: Finder = (piece) => {
  const burst = piece.timing?.burst;
  if (!burst || burst.pace < 1.2) return undefined;
  // A few words in, to be sure that the quotation lies inside the stretch.
  const at = Math.min(wordAt(piece, burst.offset) + 4, piece.words.length - 1);
  return {
    weight: weigh(burst.pace - 1, 0.5),
    paragraph: `Your quickest ${duration(WINDOW_MS)} began at ${
      clock(burst.atMs)
    }, ${comparedPace(burst.pace)} your average. They took you through ${
      piece.quote.around(at)
    }`,
    question: "Had you said the fastest part before, or was it new?",
    at,
  };
};

const drift: Finder = ({ timing, pick }) => {
  const change = timing?.paceChange;
  if (!change) return undefined;
  if (Math.abs(Math.log(change)) < Math.log(1.1) && !timing.pause) {
    return {
      weight: 0.9,
      paragraph: `The pace never broke. In ${
        duration(timing.writingMs)
      } no pause stood out, and you finished within a tenth of the speed you began at.`,
      question: "Where would you have stopped, if stopping had been allowed?",
    };
  }
  const isFaster = change > 1;
  return {
    weight: weigh(Math.abs(Math.log(change)), Math.log(1.35)),
    paragraph: `${
      isFaster
        ? pick("You gathered speed.", "It came more quickly as it went.")
        : pick("You slowed as you went.", "The ending took its time.")
    } In the last third of the run the page grew ${
      comparedPace(change)
    } in the first.`,
    question: isFaster
      ? "What did you have to get past before it sped up?"
      : "Did you slow because there was less to say, or more?",
  };
};

const earlyFinish: Finder = ({ timing, record, quote, words }) => {
  const leftMs = record.duration_seconds * 1000 - (timing?.writingMs ?? NaN);
  if (!(leftMs > Math.max(30_000, timing?.pause?.ms ?? 0))) return undefined;
  return {
    weight: weigh(leftMs / 1000 / record.duration_seconds, 0.1),
    paragraph: `You stopped with ${
      duration(leftMs)
    } still on the clock, after ${quote.upTo(words.length - 1)}`,
    question: "Was that the end, or the place where it got harder?",
    at: words.length - 1,
  };
};

export const PACE: Finder[] = [longestPause, fastest, drift, earlyFinish];
