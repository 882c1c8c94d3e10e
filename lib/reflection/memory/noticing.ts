/** What the model can hear. Each finding only quotes and counts, and the writer judges. */
import { closeness } from "@/lib/meaning/vectors.ts";
import type { Analysis, Finding } from "../analysis.ts";
import { substanceOf, wordsIn } from "../text/prose.ts";
import { counted, dateOf } from "../wording.ts";
import { type DatedProse, entryOf } from "./entry.ts";
import {
  ALIKE,
  having,
  mostEchoed,
  type Said,
  thoughtsIn,
} from "./likeness.ts";
import { sourceOf } from "./past.ts";

/** Two lines that both put something off need less in common to be about one thing. */
export const SAME_TASK = 0.24;
/** A line is new if nothing earlier comes this close. */
const UNHEARD = 0.32;

export function noticed(
  analysis: Analysis,
  past: DatedProse[],
): (Finding | undefined)[] {
  const { meaning, day } = analysis.record;
  if (!meaning || !day) return [];
  const today = entryOf({ ...analysis.record, day });
  const [own, ...theirs] = thoughtsIn([today, ...past]);
  const earlier = theirs.flat();
  const delays = having("putOff", earlier);

  function beside(
    found: ReturnType<typeof mostEchoed>,
    weight: number,
  ): Finding | undefined {
    if (!found) return undefined;
    const { said, echoes: [first, ...later] } = found;
    const source = sourceOf(first.entry, analysis);
    const since = later.slice(-2).map(({ entry, quotation }) =>
      ` On ${dateOf(entry.record.day, day)}: ${quotation}`
    );
    const count = later.length > 2
      ? `Lines like it are on ${counted(later.length + 1, "earlier day")}. `
      : "";
    return {
      weight,
      paragraph:
        `Here you write ${said.quotation} ${count}On ${source.date} you wrote ${first.quotation}${
          since.join("")
        }`,
      question: `What has changed between ${source.date} and ${
        dateOf(today.record.day)
      }?`,
      isAskedOnce: true,
      at: [said.first],
      source,
    };
  }

  const done = mostEchoed(having("done", own), delays, (ALIKE + SAME_TASK) / 2);
  const putOff = mostEchoed(having("putOff", own), delays, SAME_TASK);
  const again = mostEchoed(own, earlier);
  const isAllRead = past.every(({ record }) => record.meaning);
  return [
    beside(done, 3),
    beside(putOff, 2.8),
    beside(again, 2.2),
    isAllRead && past.length > 1 && !again && !done
      ? newToday(own, earlier)
      : undefined,
  ];
}

/** Of the lines that are like no earlier one, the one that most of today is about. */
function newToday(own: Said[], earlier: Said[]): Finding | undefined {
  const support = (said: Said) =>
    own.reduce(
      (sum, other) => sum + Math.max(0, closeness(said.vector, other.vector)),
      0,
    );
  const said = own.filter(({ entry, first, end }) =>
    wordsIn(entry, { first, end }).filter(({ key }) =>
      substanceOf(key, "english") === 1
    ).length > 3
  ).sort((a, b) => support(b) - support(a)).slice(0, 4)
    .find(({ vector }) =>
      earlier.every((other) => closeness(vector, other.vector) < UNHEARD)
    );
  return said && earlier.length > 0
    ? {
      weight: 1.25,
      paragraph:
        `The model found no recent line like this one: ${said.quotation}`,
      at: [said.first],
    }
    : undefined;
}
