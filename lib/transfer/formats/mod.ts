/** To add a format, write a `Format` in a file of its own and list it below. */
import { MAX_IMPORT_ENTRIES, quote, Unreadable } from "../problem.ts";
import { splitJson } from "../split_json.ts";
import { dayOne } from "./day_one.ts";
import { firewriterJson, firewriterMarkdown } from "./firewriter.ts";
import type { Finding, TextFile } from "./format.ts";
import { freewrite } from "./freewrite.ts";
import { markdown } from "./markdown.ts";
import { words750 } from "./words_750.ts";

/** More than an import may hold, so that it is refused as a whole. */
const MAX_JSON_PARTS = 2 * MAX_IMPORT_ENTRIES;

/** A recovery file has a few hundred characters. */
const MAX_KEY_FILE = 2000;

/** The first format that knows a file reads it. */
export function findingsIn(file: TextFile): Iterable<Finding> {
  const { kind, text } = file;
  if (text.length < MAX_KEY_FILE && /AGE-SECRET-KEY-1\w{58}/i.test(text)) {
    throw new Unreadable(
      "It holds a secret key, so it is not taken as writing. To open an encrypted export, choose it beside that ZIP.",
    );
  }
  if (kind === "text") {
    return firewriterMarkdown(file) ?? freewrite(file) ?? words750(file) ??
      markdown(file);
  }
  const json = /^\s*\{/.test(text) &&
    splitJson(new TextEncoder().encode(text.trimStart()), MAX_JSON_PARTS);
  const findings = json && (firewriterJson(file, json) ?? dayOne(file, json));
  if (findings) return findings;
  if (!/\S/.test(text)) return [];
  throw new Unreadable(
    /^\s*[[{]/.test(text)
      ? "It is not an export of Firewriter or Day One."
      : `It is not JSON: it starts with ${quote(text.trimStart(), 12)}.`,
  );
}
