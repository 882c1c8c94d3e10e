/** Splits a model's answer into title and body. It is untrusted, and seldom in the form asked for. */
import { failed } from "./failures.ts";

const MAX_ANSWER_CHARACTERS = 5000;
const MAX_TITLE_CHARACTERS = 80;
const MAX_TITLE_WORDS = 7;

const TITLE_LABEL = /^\W*title\W*:/i;
const TITLE_WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}'’-]*/gu;
/** A heading, or a line that is all bold. */
const MARKED_AS_TITLE = /^#|^\*\*[^*]+\*\*$/;
/** A line that ends like a sentence is prose, unless it starts in lower case as our titles do. */
const PROSE = /^\P{Ll}.*[\p{Terminal_Punctuation}…]["”*_]*$/u;

export function parseAnswer(
  answer: string,
): { title?: string; markdown: string } {
  const text = answer.replace(/[^\P{Cc}\n\t]/gu, "")
    .replace(/^```\w*\n(.*)\n```$/s, "$1").trim();
  if (!text) throw failed("the model's answer was empty");
  const [first, ...rest] = text.split("\n");
  const title = rest.length > 0 ? titleIn(first.trim()) : undefined;
  return { title, markdown: shortened(title ? rest.join("\n").trim() : text) };
}

function titleIn(line: string): string | undefined {
  if (line.length > MAX_TITLE_CHARACTERS) return undefined;
  const words = line.replace(TITLE_LABEL, "").toLowerCase().match(TITLE_WORD);
  const isTitle = TITLE_LABEL.test(line) || MARKED_AS_TITLE.test(line) ||
    (!PROSE.test(line) && (words?.length ?? 0) <= MAX_TITLE_WORDS);
  return isTitle ? words?.join(" ") : undefined;
}

/** Ends at the last whole sentence that fits, or failing that the last word. */
function shortened(text: string): string {
  if (text.length <= MAX_ANSWER_CHARACTERS) return text.toWellFormed();
  const cutAt = (granularity: "sentence" | "word") =>
    new Intl.Segmenter("en", { granularity })
      .segment(text.slice(0, 2 * MAX_ANSWER_CHARACTERS))
      .containing(MAX_ANSWER_CHARACTERS - 1)!.index;
  const end = cutAt("sentence");
  const kept = text.slice(0, end || cutAt("word")).trimEnd().toWellFormed();
  return end ? kept : `${kept}…`;
}
