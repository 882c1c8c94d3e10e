/** What a person's deletions show. Erased text is never known, only its size. */
import { isRetreat } from "@/lib/record/rhythm.ts";
import { type Finder, weigh } from "../analysis.ts";
import { sentenceOf, wordAt } from "../text/prose.ts";
import { capital, clock, counted, duration, number } from "../wording.ts";

const largestRetreat: Finder = (analysis) => {
  const retreats = analysis.record.rhythm?.shots.filter(isRetreat) ?? [];
  if (retreats.length === 0) return undefined;
  const [ms, offset, erased] = retreats.reduce((a, b) => b[2] > a[2] ? b : a);
  const at = wordAt(analysis, offset);
  const size = counted(erased, "character");
  const isAtEnd = offset >= analysis.words[analysis.words.length - 1].end;
  const standing = isAtEnd
    ? `Nothing replaced them: the text ends on ${analysis.quote.upTo(at, 12)}`
    : sentenceOf(analysis, at).end - at < 5
    ? `It was in the sentence that now reads ${analysis.quote.around(at)}`
    : `${
      analysis.pick("What stands there now is", "In their place you wrote")
    } ${analysis.quote.from(at)}`;
  return {
    weight: weigh(erased, 18),
    paragraph: `${
      retreats.length === 1
        ? `Only one shot was more than a typo’s worth: at ${
          clock(ms)
        } you took back ${size}.`
        : `The largest of your ${counted(retreats.length, "retreat")} came at ${
          clock(ms)
        } and took ${size}.`
    } ${standing}`,
    question: analysis.pick(
      `The ${size} you erased at ${
        clock(ms)
      } are stored nowhere. Were they wrong, or only early?`,
      `Do you remember what you took back near ${analysis.quote.around(at)}?`,
    ),
    at: [at],
  };
};

const cluster: Finder = (analysis) => {
  const shots = analysis.record.rhythm?.shots ?? [];
  const hits = new Map<number, number>();
  for (const [, offset] of shots) {
    const { first } = sentenceOf(analysis, wordAt(analysis, offset));
    hits.set(first, (hits.get(first) ?? 0) + 1);
  }
  const [at, count] = [...hits].reduce((a, b) => b[1] > a[1] ? b : a, [0, 0]);
  if (count < 3) return undefined;
  const expected = shots.length * (sentenceOf(analysis, at).end - at) /
    analysis.words.length;
  return {
    weight: weigh((count - expected) / Math.sqrt(expected + 1), 1.8),
    paragraph: `${capital(number(count))} of your ${
      counted(shots.length, "shot")
    } landed in one sentence: ${analysis.quote.from(at)}`,
    question: `What was ${
      analysis.quote.from(at, 8)
    } trying to say before you got it right?`,
    at: [at],
  };
};

const ceasefire: Finder = (analysis) => {
  const { record: { rhythm }, timing } = analysis;
  if (!rhythm || !timing || rhythm.shots.length < 4) return undefined;
  const [ms, offset] = rhythm.shots[rhythm.shots.length - 1];
  const cleanMs = timing.writingMs - ms;
  if (cleanMs < timing.writingMs * 0.35) return undefined;
  const at = wordAt(analysis, offset);
  return {
    weight: weigh(cleanMs / timing.writingMs, 0.3),
    paragraph: `All ${number(rhythm.shots.length)} shots came by ${
      clock(ms)
    }. After that you wrote for ${
      duration(cleanMs)
    } and erased nothing, starting from ${analysis.quote.around(at)}`,
    question: `What changed at ${analysis.quote.around(at)}?`,
    title: "after the last shot",
    at: [at],
  };
};

export const SHOTS: Finder[] = [largestRetreat, cluster, ceasefire];
