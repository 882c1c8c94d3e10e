/** What a month kept setting out to do. */
import { type DatedProse, daysIn } from "../memory/entry.ts";
import { intentionsOf } from "../memory/intentions.ts";
import { groupsOf } from "../text/subjects.ts";
import { counted } from "../wording.ts";
import type { Topic } from "./types.ts";

export function habitsOf(entries: DatedProse[]): Topic[] {
  const uses = entries.filter((entry) => entry.isQuotable()).flatMap((entry) =>
    [...intentionsOf(entry)].filter(([key]) => !key.endsWith(" "))
      .map(([key, at]) => ({
        entry,
        at,
        key,
        text: entry.quote.from(at, 8).replace(/\.”$/, "”"),
      }))
  );
  return groupsOf(uses, ({ key }) => [key])
    .filter((same) => daysIn(same) >= 3)
    .sort((a, b) => daysIn(b) - daysIn(a)).slice(0, 2).map((same) => {
      const { entry: { record: { id, day }, quote }, at } = same.at(-1)!;
      return {
        label: same[0].text,
        remark: `something that you set yourself on ${
          counted(daysIn(same), "day")
        }`,
        line: { id, day, text: quote.around(at) },
      };
    });
}
