/** The thoughts that a month kept returning to, in whatever words. */
import type { DatedProse } from "../memory/entry.ts";
import {
  ALIKE,
  echoesOf,
  having,
  mostEchoed,
  type Said,
  thoughtsIn,
} from "../memory/likeness.ts";
import { SAME_TASK } from "../memory/noticing.ts";
import type { Line } from "./types.ts";

const MAX_THEMES = 4;
/** A third day vouches for a theme, so its lines may be a little further apart. */
const SAME_THEME = ALIKE - 0.03;

/** Each theme is one line from each of three days or more. */
export function themesOf(entries: DatedProse[]): Line[][] {
  let left = thoughtsIn(entries).flat();
  const themes: Said[][] = [];
  const take = (theme: Said[]) => {
    if (theme.length > 2) themes.push(theme);
    left = left.filter((said) => !theme.includes(said));
  };
  const delays = having("putOff", left);
  const task = mostEchoed(
    delays,
    [...delays, ...having("done", left)],
    SAME_TASK,
  );
  if (task) take([task.said, ...task.echoes]);
  const ranked = left.map((said) => ({
    said,
    days: echoesOf(said, left, SAME_THEME).length,
  }))
    .filter(({ days }) => days > 1).sort((a, b) => b.days - a.days);
  for (const { said } of ranked) {
    if (themes.length === MAX_THEMES) break;
    if (left.includes(said)) take([said, ...echoesOf(said, left, SAME_THEME)]);
  }
  return themes.map((theme) =>
    theme.map(({ entry: { record: { id, day } }, quotation }) => ({
      id,
      day,
      text: quotation,
    }))
      .sort((a, b) => a.day.localeCompare(b.day))
  );
}
