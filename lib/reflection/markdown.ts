import type { Reflection } from "./reflect.ts";

/** Marks that mean something inside a line, and what linkifiers look for. */
const INLINE_MARKUP = /[\\`*_[\]<>&~|$@#]|:(?=\S\D)|\.(?=[a-z])/gi;

/**
 * The reflection without its title. The writer's words cannot become markup:
 * they never start a line, and every inline mark is escaped.
 */
export function reflectionMarkdown(
  { paragraphs, question, note }: Reflection,
): string {
  const escape = (text: string) => text.replace(INLINE_MARKUP, "\\$&");
  return [...paragraphs.map(escape), `**${escape(question)}**`, `*${note}*`]
    .join("\n\n");
}
