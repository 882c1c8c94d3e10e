/** To add a format, write a `Format` in a file of its own and list it here. */
import { quote, Unreadable } from "../problem.ts";
import { dayOne } from "./day_one.ts";
import { firewriterJson, firewriterMarkdown } from "./firewriter.ts";
import type { Finding, Format, TextFile } from "./format.ts";
import { freewrite } from "./freewrite.ts";
import { markdown } from "./markdown.ts";
import { words750 } from "./words_750.ts";

/** The first that knows a file reads it. */
const FORMATS: Format[] = [
  firewriterJson,
  dayOne,
  firewriterMarkdown,
  freewrite,
  words750,
  markdown,
];

export function findingsIn(file: TextFile): Iterable<Finding> {
  for (const format of FORMATS) {
    const findings = format(file);
    if (findings) return findings;
  }
  if (!/\S/.test(file.text)) return [];
  throw new Unreadable(
    /^\s*[[{]/.test(file.text)
      ? "It is not an export of Firewriter or Day One."
      : `It is not JSON: it starts with ${quote(file.text.trimStart(), 12)}.`,
  );
}
