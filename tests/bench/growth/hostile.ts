/** Text made to be slow, through everything that reads a writer's text. */
import { packText } from "@/lib/codec/mod.ts";
import { createMatcher } from "@/lib/record/search.ts";
import { countWords } from "@/lib/record/words.ts";
import { keyPhrases, reflect } from "@/lib/reflection/mod.ts";
import { read } from "../../transfer/samples.ts";

/** Each is repeated to the length wanted. */
export const SHAPES = {
  "one word": "a",
  "spaces": " ",
  "one noun": "the spare key ",
  "open quotations": " 'a",
  "blank lines": "\n",
  "brackets": "[",
  "closing brackets": ".)",
  "quotes": '"',
  "backslashes": "\\",
  "hyphens": "a-",
  "rules": "=== ",
  "digits": "1",
  "one-letter foreign words": "é ",
  "one short sentence": "I am. ",
  "one Chinese character": "字",
  "Thai": "ก",
  "flags": "🇩",
  "accents out of order": "\u0301\u0316",
};

const ENTRY_750 = "===== ENTRY =====\n=== DATE: 2023-01-01 ===\n=== TITLE: ";
const matchers = [`"a b"`, "aaaaaaaab", "字字b"].map(createMatcher);

export const READERS: Record<string, (text: string) => unknown> = {
  "Count words": countWords,
  "Reflect": (text) => [
    reflect({ id: "a", text, duration_seconds: 600 }),
    keyPhrases(text),
  ],
  "Search": (text) => matchers.map((match) => match(text)),
  "Pack": packText,
  "Import as Markdown": (text) => read({ "a.md": text }),
  "Import as front matter": (text) =>
    read({
      "a.md": `---\ntitle: ${text.slice(0, text.length / 20)}\n---\nIt is.`,
    }),
  "Import as 750words": (text) => read({ "a.txt": ENTRY_750 + text }),
  "Import as Day One": (text) =>
    read({
      "a.json": JSON.stringify({ entries: [{ creationDate: 1e9, text }] }),
    }),
};

/** A word at each end, so that the shape is neither trimmed nor an empty text. */
export function hostileText(unit: string, bytes: number): string {
  return `a${unit.repeat(bytes / new Blob([unit]).size)}z`;
}
