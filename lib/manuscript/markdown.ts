/** Markdown that CommonMark, GitHub and pandoc all read back as it was typed. */
import type { Book } from "./book.ts";
import { withEmphasis } from "./html.ts";
import { isAsterisks, oneLine, type Paragraph, type Span } from "./text.ts";

/** Signs that some reader takes for markup, wherever they are in a line. */
const INLINE_MARKUP =
  /[\\`*[\]<~|$^{]|&(?=#?\w+;)|(?<![a-z\d])[_@]|_(?![a-z\d])|-(?=-)|(?<=-)-|:(?=[\w+-]+:)/gi;
/** GitHub makes a link of an address, and would show the backslashes inside it. */
const ADDRESS_WITH_ESCAPES =
  /(?<=https?):(?=\/\/\S{0,2000}\\)|(?<=www)\.(?=\S{0,2000}\\)/gi;
/** The sign that would make a line a heading, a quotation or an item of a list. */
const BLOCK_MARKUP =
  /^[-+=:%>#(]|(?<=^(?:\d{1,9}|[a-z@]|[ivxlcdm]{2,9}))[.)](?= |$)/i;

function escape(text: string): string {
  return text.replace(INLINE_MARKUP, "\\$&")
    .replace(ADDRESS_WITH_ESCAPES, "\\$&");
}

function spanMarkdown(span: Span, i: number, spans: Span[]): string {
  const text = escape(span.text);
  if (span.stars === 0) return text;
  // Markdown ignores asterisks between a sign and a letter, as Chinese has them.
  const around = (spans[i - 1]?.text.at(-1) ?? "") +
    (spans[i + 1]?.text[0] ?? "");
  const stars = "*".repeat(span.stars);
  return /[^ -~‐-…]/.test(around) && /^\P{L}|\P{L}$/u.test(text)
    ? withEmphasis(text, span)
    : stars + text + stars;
}

/** Each paragraph, with a blank line before it. */
export function paragraphsMarkdown(paragraphs: Paragraph[]): string {
  return paragraphs.map((paragraph) => {
    const line = isAsterisks(paragraph)
      ? "* * *"
      : paragraph.spans.map(spanMarkdown).join("").replace(
        BLOCK_MARKUP,
        "\\$&",
      );
    return `\n${line}\n`;
  }).join("");
}

export function headingMarkdown(
  level: number,
  heading?: string | null,
): string {
  const text = escape(oneLine(heading ?? "")).replaceAll("#", "\\#");
  return text && `\n${"#".repeat(level)} ${text}\n`;
}

export function writeMarkdown({ title, chapters }: Book): string {
  const body = chapters.flatMap(({ heading, sections }) => [
    headingMarkdown(2, heading),
    ...sections.map((section) =>
      headingMarkdown(heading ? 3 : 2, section.heading) +
      paragraphsMarkdown(section.paragraphs)
    ),
  ]);
  return (headingMarkdown(1, title) + body.join("")).trimStart();
}
