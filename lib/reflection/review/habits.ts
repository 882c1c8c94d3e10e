/** What a month kept saying: an intention, a feeling and a word or two. */
import { type DatedProse, daysIn } from "../memory/entry.ts";
import { intentionsOf } from "../memory/intentions.ts";
import { isColouring, usesOf } from "../text/colouring.ts";
import { groupsOf } from "../text/subjects.ts";
import { counted, listed } from "../wording.ts";
import type { Topic } from "./types.ts";

interface Use {
  entry: DatedProse;
  at: number;
  /** Uses that have the same key are one habit. */
  key: string;
  /** The writer's words for it. */
  text: string;
}

/** The groups that are on `least` days or more, those on most days first. */
function habitual(uses: Use[], least: number): Use[][] {
  return groupsOf(uses, ({ key }) => [key])
    .filter((same) => daysIn(same) >= least)
    .sort((a, b) => daysIn(b) - daysIn(a));
}

function topicOf({ entry, at }: Use, label: string, remark: string): Topic {
  const { id, day } = entry.record;
  return { label, remark, line: { id, day, text: entry.quote.around(at) } };
}

function intentions(entries: DatedProse[]): Topic[] {
  const uses = entries.flatMap((entry) =>
    [...intentionsOf(entry)].filter(([key]) => !key.endsWith(" "))
      .map(([key, at]) => ({
        entry,
        at,
        key,
        text: entry.quote.from(at, 8).replace(/\.”$/, "”"),
      }))
  );
  return habitual(uses, 3).slice(0, 2).map((same) =>
    topicOf(
      same.at(-1)!,
      same[0].text,
      `something that you set yourself on ${counted(daysIn(same), "day")}`,
    )
  );
}

function feelings(entries: DatedProse[]): Topic[] {
  const uses = entries.flatMap((entry) =>
    entry.markers("feeling").map(({ first, end }) => {
      const { key } = entry.words[end - 1];
      return { entry, at: first, key, text: `“${key}”` };
    })
  );
  return habitual(uses, 3).slice(0, 2).map((same) =>
    topicOf(
      same.at(-1)!,
      same[0].text,
      `said of yourself on ${counted(daysIn(same), "day")}`,
    )
  );
}

function petWords(entries: DatedProse[]): Topic[] {
  const uses = entries.flatMap((entry) =>
    [...entry.places].filter(([stem]) => isColouring(stem) === "rare")
      .map(([key, [first]]) => {
        const [use] = usesOf(entry, key);
        return {
          entry,
          at: use?.first ?? first,
          key,
          text: use ? entry.quote.phrase(use) : "",
        };
      })
  );
  return habitual(uses, Math.max(4, entries.length / 5)).flatMap((same) => {
    const examples = [...new Set(same.map(({ text }) => text))].filter(Boolean);
    const remark = `on ${counted(daysIn(same), "day")}, as in ${
      listed(examples.slice(0, 3))
    }`;
    return examples.length < 4
      ? []
      : topicOf(same.findLast(({ text }) => text)!, `“${same[0].key}”`, remark);
  }).slice(0, 2);
}

export function habitsOf(entries: DatedProse[]): Topic[] {
  const english = entries.filter((entry) =>
    entry.language === "english" && entry.isQuotable()
  );
  return [intentions, feelings, petWords].flatMap((find) => find(english));
}
