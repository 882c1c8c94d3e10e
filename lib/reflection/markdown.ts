import { UNREAD } from "./wording.ts";
import type { Reflection } from "./types.ts";

/** Marks that mean something inside a line, and what linkifiers look for. */
const INLINE_MARKUP = /[\\`*_[\]<>&~|$@#]|:(?=\S\D)|\.(?=[a-z]{2})/gi;

/** The writer's words cannot become markup, so long as they start no line. */
export function escapeMarkdown(text: string): string {
  return text.replace(INLINE_MARKUP, "\\$&");
}

/** The reflection without its title, and without its private paragraphs. */
export function reflectionMarkdown(
  { paragraphs, question, note }: Reflection,
): string {
  if (paragraphs.length === 0) return "";
  return [
    ...paragraphs.map(escapeMarkdown),
    `**${escapeMarkdown(question)}**`,
    `*${note}*`,
  ].join("\n\n");
}

/** A stored `reflectionMarkdown`, for a text that a model took and left unanswered. */
export function unansweredMarkdown(markdown: string): string {
  return markdown.replace(UNREAD, "A model was asked, and gave no answer.");
}

/** What goes before `reflectionMarkdown` for the author alone. It may be empty. */
export function privateMarkdown({ privateParagraphs }: Reflection): string {
  return privateParagraphs.map(escapeMarkdown).join("\n\n");
}
