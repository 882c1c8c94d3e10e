/** What editors keep inside a note, and do not show as part of its text. */
import { isPhrase } from "./front_matter.ts";

const { raw } = String;
/** Inside code, the same characters are text. */
const CODE = raw`^\x60{3}[^]*?^\x60{3}|\x60[^\x60\n]{1,200}\x60`;
const HIDDEN = [
  // Obsidian's comments and embedded files, and HTML's comments.
  raw`(?<!\d)%%[^]*?%%`,
  raw`!\[\[[^[\]\n]{1,300}\]\]`,
  raw`<!--(?:(?!<!--)[^])*?-->`,
  // Org's drawers, which Logseq writes in Markdown too.
  raw`^[ \t]*:(?:PROPERTIES|LOGBOOK):(?:\n.*){0,200}?\n[ \t]*:END:`,
].join("|");
const MARKUP = new RegExp(`(${CODE})|^(?:${HIDDEN})[ \t]*\n|${HIDDEN}`, "gm");
/** A property under one of Logseq's blocks, such as `collapsed:: true`. */
const PROPERTY = /^[ \t]+[\w.-]{1,40}:: (.*)\n?/gm;
const MAY_HAVE_ANY = /%%|!\[\[|<!--|:END:|:: /;

export function withoutHiddenMarkup(text: string): string {
  if (!MAY_HAVE_ANY.test(text)) return text;
  return text.replace(MARKUP, "$1")
    .replace(PROPERTY, (line, value) => isPhrase(value) ? line : "");
}
