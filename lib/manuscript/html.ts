/** Paragraphs as markup that is both HTML and XHTML: for the page, Copy and EPUB. */
import type { Section } from "./book.ts";
import { oneLine, type Paragraph, type Span } from "./text.ts";

/** XML documents by their paths, as the bytes that a ZIP takes. */
export function xmlFiles(
  documents: Record<string, string>,
): Record<string, Uint8Array> {
  return Object.fromEntries(
    Object.entries(documents).map(([path, xml]) => [
      path,
      new TextEncoder().encode(
        `<?xml version="1.0" encoding="UTF-8"?>\n${xml}`,
      ),
    ]),
  );
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A title or a name, safe in any XML. */
export function xmlLine(text: string): string {
  return escapeXml(oneLine(text));
}

export function withEmphasis(markup: string, { stars }: Span): string {
  const italic = stars % 2 ? `<em>${markup}</em>` : markup;
  return stars > 1 ? `<strong>${italic}</strong>` : italic;
}

export function paragraphsHtml(paragraphs: Paragraph[]): string {
  return paragraphs.map(({ spans, isBreak, direction }) => {
    const attribute = isBreak
      ? ' class="scene-break"'
      : direction && ` dir="${direction}"`;
    const inner = spans.map((span) => withEmphasis(escapeXml(span.text), span));
    return `<p${attribute ?? ""}>${inner.join("")}</p>`;
  }).join("\n");
}

export function sectionHtml(
  { heading, paragraphs, language }: Section,
): string {
  return `<section${language && ` lang="${language}"`}>${
    heading ? `<h2 dir="auto">${xmlLine(heading)}</h2>` : ""
  }\n${paragraphsHtml(paragraphs)}</section>\n`;
}
