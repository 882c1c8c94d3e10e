/** Diaries for tests: days of plain prose, into which a test puts its own lines. */
import { addDays } from "@/lib/record/days.ts";
import { countWords } from "@/lib/record/words.ts";
import { JOURNAL } from "@/tests/support/journal.ts";
import { PIECES } from "./pieces.ts";

const { spanish: _, chinese: __, ...english } = PIECES;
const SOURCE = [JOURNAL, ...Object.values(english)].join(" ").split(/\s+/);

/** Real words and stops, cut up three at a time, so that no day repeats another. */
export function diaryText(seed, words) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () =>
    (state = Math.imul(state, 1664525) + 1013904223 >>> 0) / 2 ** 32;
  return Array.from({ length: words / 3 }, () => {
    const start = Math.floor(next() * SOURCE.length);
    return SOURCE.slice(start, start + 3).join(" ");
  }).join(" ");
}

/** About 60 words that say nothing, and share no telling word with another day's. */
export function filler(day) {
  const word = (n) =>
    `w${(day * 100 + n).toString(36).replace(/\d/g, (d) => "αβγδεζηθικ"[d])}q`;
  return Array.from(
    { length: 8 },
    (_, n) => `It was ${word(n)} and then ${word(n + 10)} for ${word(n + 20)}.`,
  ).join(" ");
}

/** One record a day from 1 March 2026, oldest first, each a line amid filler. */
export function diary(lines, from = "2026-03-01") {
  return lines.map((line, i) => {
    const text = `${filler(i)} ${line} ${filler(i + 500)}`;
    const day = addDays(from, i);
    return {
      id: `day-${i + 1}`,
      text,
      day,
      duration_seconds: 480,
      started_at: Date.parse(day),
      word_count: countWords(text),
    };
  });
}
