/** What a page may pick from a writer's words, to show where they did not ask. */
import { endingOf } from "@/lib/record/pieces.ts";
import { openingOf, type WritingRecord } from "@/lib/record/record.ts";
import type { Snippet } from "@/lib/record/search.ts";
import type { Span } from "./matcher.ts";
import { callsForCare, examine } from "./passages.ts";

type Written = Pick<WritingRecord, "text" | "title" | "intention">;

/** Whether a record's text, title or intention calls for care. */
export function recordCallsForCare(
  { text, title, intention }: Written,
): boolean {
  return [text, title, intention].some((part) => part && callsForCare(part));
}

/** Whether a line, such as an observation, may be shown back whole. */
export function mayQuote(line: string): boolean {
  return examine(line).withheld.length === 0;
}

/** The text, with `replace` applied to each sentence that must not be quoted. */
export function withhold(
  text: string,
  replace: (sentence: string) => string = () => "…",
  spans: Span[] = examine(text).withheld,
): string {
  let [kept, from] = ["", 0];
  for (const { start, end } of spans) {
    kept += text.slice(from, start) + replace(text.slice(start, end));
    from = end;
  }
  return kept + text.slice(from);
}

/** A piece as any page but its own shows it: without a name that calls for care. */
export function withSafeName<Named extends { title: string | null }>(
  piece: Named,
): Named {
  return callsForCare(piece.title ?? "") ? { ...piece, title: null } : piece;
}

export interface Excerpts {
  /** If so, the rest is absent, and a list draws no holes for the record. */
  callsForCare: boolean;
  title?: string;
  /** Its first lines, as one line. */
  opening?: string;
  /** Its last lines, to write on from. */
  ending?: string;
  snippet?: Snippet;
}

/** All that may be shown of a record away from its own page. */
export function excerptsOf(record: Written & { snippet?: Snippet }): Excerpts {
  const verdict = examine(record.text);
  if (verdict.callsForCare || recordCallsForCare({ ...record, text: "" })) {
    return { callsForCare: true };
  }
  const text = withhold(record.text, undefined, verdict.withheld);
  const hasWords = text === record.text || /[^\s…]/.test(text);
  const title = record.title && mayQuote(record.title)
    ? record.title
    : undefined;
  const { snippet } = record;
  return {
    callsForCare: false,
    title,
    opening: hasWords ? openingOf(text.replace(/^(?:…\s+)+/, "")) : undefined,
    ending: hasWords ? endingOf(text) : undefined,
    snippet: snippet && isPartOf(snippet, `${title ?? ""} ${text}`)
      ? snippet
      : undefined,
  };
}

/** A snippet may cut a sentence short, so it cannot be judged by itself. */
function isPartOf({ before, match, after }: Snippet, text: string): boolean {
  const bare = (words: string) => words.replace(/[\s…]+/g, "");
  return bare(text).includes(bare(before + match + after));
}
