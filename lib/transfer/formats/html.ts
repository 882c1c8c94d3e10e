/** HTML as plain text. Its parser is large, so import this when it is needed. */
import { compile } from "html-to-text";
import { DomUtils, parseDocument } from "htmlparser2";
import { readDate } from "../written_date.ts";
import type { Note } from "./apps.ts";

const SKIPPED = ["head", "img", "hr", "en-crypt"];
/** Apple Journal's date, title and photos, which are not an entry's text. */
const SKIPPED_CLASSES = [".pageHeader", "div.title", ".assetGrid"];

const convert = compile({
  wordwrap: false,
  selectors: [
    { selector: "a", options: { ignoreHref: true } },
    { selector: "ul", options: { itemPrefix: "- " } },
    { selector: "td", format: "block" },
    { selector: "th", format: "block" },
    ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => (
      { selector, format: "paragraph", options: { leadingLineBreaks: 2 } }
    )),
    ...[...SKIPPED, ...SKIPPED_CLASSES].map((selector) => (
      { selector, format: "skip" }
    )),
  ],
});

export function htmlToText(html: string): string {
  // Editors write an empty line as a block with a break in it, which gives two.
  return convert(html).replace(/\n{3,}/g, "\n\n");
}

export function appleJournalNote(html: string): Note {
  const { children } = parseDocument(html);
  const textOf = (name: string) =>
    DomUtils.textContent(
      DomUtils.findOne(({ attribs }) => attribs.class === name, children) ?? [],
    );
  const date = readDate(textOf("pageHeader"));
  return { date, title: textOf("title"), text: html, isHtml: true };
}
