/** How a run differs from this writer's usual. It must pass every earlier one. */
import type { Analysis, Finding } from "../analysis.ts";
import { PERSONS, setOf } from "../text/lexicon.ts";
import { bestPlace } from "../text/lines.ts";
import { ownPlaces, type Prose, sentenceOf } from "../text/prose.ts";
import type { Reflected } from "../types.ts";
import { counted, listed, number, times } from "../wording.ts";
import type { DatedProse } from "./entry.ts";
import { heaviest, lastRecords, type Recollector, sourceOf } from "./past.ts";

/** Fewer records than this make no usual. */
const MIN_RECORDS = 7;

const HABITS: [name: string, keys: Set<string>][] = [
  ["“I”, “me” and “my”", PERSONS.I],
  ["“we”, “us” and “our”", PERSONS.we],
  ["“you” and “your”", PERSONS.you],
  [
    "“not”, “no”, “never” and their like",
    setOf(
      "not no never nothing nobody cannot can't don't didn't won't isn't wasn't couldn't wouldn't doesn't haven't cant dont didnt wont isnt wasnt couldnt wouldnt doesnt havent",
    ),
  ],
];

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function leansOn(
  analysis: Analysis,
  past: DatedProse[],
  [name, keys]: typeof HABITS[number],
): Finding | undefined {
  const { words, quote } = analysis;
  const places = ownPlaces(analysis, keys);
  const rate = places.length / words.length;
  const rates = past.map((entry) =>
    ownPlaces(entry, keys).length / Math.max(1, entry.words.length)
  );
  const usual = Math.round(median(rates) * words.length);
  if (
    places.length < Math.max(8, usual * 2.5) || rate < Math.max(...rates) * 1.05
  ) return undefined;
  const at = bestPlace(analysis, places);
  return {
    weight: 1.45,
    paragraph: `${name} come thicker here than in any of ${
      lastRecords(past.length)
    }: ${
      times(places.length)
    } outside quotation marks, where at this length you usually have ${
      usual ? `about ${number(usual)}` : "none"
    }. One such line is ${quote.around(at)}`,
    question: `What was different about the day on which you wrote ${
      quote.from(sentenceOf(analysis, at).first, 20)
    }?`,
    at: [at],
    subject: /\p{L}+/u.exec(name)![0],
  };
}

/** A feeling that none of the earlier records has a word of. */
function newFeeling(
  { markers, words, quote }: Analysis,
  past: DatedProse[],
): Finding | undefined {
  const marker = markers("feeling").find(({ end }) =>
    past.every(({ places }) => !places.has(words[end - 1].stem))
  );
  if (!marker || past.length < MIN_RECORDS * 2) return undefined;
  const { key } = words[marker.end - 1];
  return {
    weight: 1.7,
    paragraph: `The word “${key}” is in none of ${
      lastRecords(past.length)
    }. Here you use it of yourself: ${quote.around(marker.first)}`,
    question: `Is ${quote.phrase(marker)} new, or only newly written down?`,
    at: [marker.first],
    subject: key,
  };
}

/** What a run's clock and shots come to, each by the minute. */
const RATES: [
  verb: string,
  noun: string,
  countOf: (run: Prose, record: Reflected) => number,
][] = [
  ["wrote faster", "word", ({ words }) => words.length],
  ["fired more often", "shot", (_, { shots_fired = 0 }) => shots_fired],
];

function outpaces(
  analysis: Analysis,
  past: DatedProse[],
  [verb, noun, countOf]: typeof RATES[number],
): Finding | undefined {
  // An import may bring its minutes, but nobody counted its shots.
  const isTimed = ({ duration_seconds, mode }: Reflected) =>
    duration_seconds >= 60 && mode !== "import";
  const rateOf = (run: Analysis | DatedProse) =>
    countOf(run, run.record) * 60 / run.record.duration_seconds;
  const timed = past.filter(({ record }) => isTimed(record));
  if (
    !analysis.record.rhythm || !isTimed(analysis.record) ||
    timed.length < MIN_RECORDS ||
    analysis.language === "unspaced"
  ) return undefined;
  const [rate, usual] = [rateOf(analysis), median(timed.map(rateOf))];
  const nearest = timed.reduce((a, b) => rateOf(b) > rateOf(a) ? b : a);
  if (
    rate < Math.max(usual * 1.3, usual + 2, rateOf(nearest) * 1.05)
  ) return undefined;
  const source = sourceOf(nearest, analysis);
  return {
    weight: 1.5,
    paragraph: `You ${verb} than in any of your last ${
      counted(timed.length, "timed run")
    }: ${counted(Math.round(rate), noun)} a minute, against your usual ${
      Math.round(usual)
    }. The nearest was ${source.date}.`,
    source,
  };
}

/** What a writer may suddenly have an eye or an ear for. */
const FIELDS: [name: string, stems: Set<string>][] = [
  [
    "colour",
    setOf(
      "red blue green yellow purple pink brown grey gray crimson scarlet golden white black silvery",
    ),
  ],
  [
    "sound",
    setOf(
      "sound noise loud silence silent hum roar roaring whisper whispered singing song music echo shout shouted murmur scream screamed",
    ),
  ],
  [
    "the body",
    setOf(
      "leg arm chest stomach throat skin bone knee shoulder neck blood lung finger teeth nerve muscle",
    ),
  ],
  [
    "money",
    setOf(
      "money dollar cent rent pay paid wage salary debt afford price cost bank cheap expensive",
    ),
  ],
  [
    "the weather",
    setOf(
      "rain raining wind windy snow cloud storm thunder frost fog sunshine sunny drizzle hail",
    ),
  ],
  [
    "sleep and tiredness",
    setOf(
      "sleep slept asleep awake tired exhausted weary bed bedtime nap insomnia woke pillow",
    ),
  ],
  [
    "laughter",
    setOf(
      "laugh laughed laughing laughter smile smiled smiling joke fun funny grin grinned",
    ),
  ],
  [
    "food",
    setOf(
      "bread butter egg meat soup cake coffee sugar milk cheese potato bean bacon dinner supper breakfast lunch eat ate hungry",
    ),
  ],
];

function dwellsOn(
  analysis: Analysis,
  past: DatedProse[],
  [name, stems]: typeof FIELDS[number],
): Finding | undefined {
  const found = (prose: Prose) =>
    [...stems].flatMap((stem) => prose.places.get(stem) ?? []).filter((at) =>
      !prose.words[at].isCapital
    );
  const rateOf = (prose: Prose) =>
    found(prose).length / Math.max(100, prose.words.length);
  const places = found(analysis).sort((a, b) => a - b);
  const byStem = new Map(places.map((at) => [analysis.words[at].stem, at]));
  if (
    byStem.size < 4 || places.length < 5 ||
    rateOf(analysis) < Math.max(...past.map(rateOf)) * 1.1
  ) return undefined;
  const examples = [...byStem.values()].slice(0, 6).map((first) =>
    analysis.quote.phrase({ first, end: first + 1 })
  );
  const at = bestPlace(analysis, places);
  return {
    weight: 1.5,
    paragraph: `For its length, this has more about ${name} than any of ${
      lastRecords(past.length)
    }, going by words such as ${listed(examples)}.`,
    question: `What turned your mind to ${name} before ${
      analysis.quote.around(at, 20)
    }?`,
  };
}

export const unlikeUsual: Recollector = (analysis, past) => {
  const alike = past.filter(({ language }) => language === analysis.language);
  if (alike.length < past.length || past.length < MIN_RECORDS) return undefined;
  return heaviest([
    ...RATES.map((rate) => outpaces(analysis, past, rate)),
    ...analysis.language === "english"
      ? [
        newFeeling(analysis, past),
        ...FIELDS.map((field) => dwellsOn(analysis, past, field)),
        ...HABITS.map((habit) => leansOn(analysis, past, habit)),
      ]
      : [],
  ]);
};
