/** Keeps withheld sentences out of what a model says about a text. */
import { examine } from "./passages.ts";
import { withhold } from "./quoting.ts";
import { readTokens, spell, spellingsIn } from "./tokens.ts";

/** Fewer words in a row than this may be chance, unless they are in quotation marks. */
const COPIED_WORDS = 4;
const QUOTATION = /["“«「‘*_][^"“”«»「」‘*_\n]{1,80}["”»」’*_]/g;

/** Puts "…" wherever `answer` copies a sentence of `text` that is not to be quoted. */
export function withoutWithheldQuotes(answer: string, text: string): string {
  const spans = examine(text).withheld;
  const sentences = spans
    .map(({ start, end }) => spellingsIn(text.slice(start, end)));
  if (sentences.length === 0) return answer;
  const withheld = ` ${sentences.map((words) => words.join(" ")).join(" . ")} `;
  const rest = ` ${spellingsIn(withhold(text, undefined, spans)).join(" ")} `;
  const isCopied = (words: string[]) =>
    withheld.includes(` ${words.join(" ")} `) &&
    !rest.includes(` ${words.join(" ")} `);

  const unquoted = answer.replace(
    QUOTATION,
    (quotation) => isCopied(spellingsIn(quotation)) ? "“…”" : quotation,
  );
  const words: { spelling: string; start: number; end: number }[] = [];
  readTokens(unquoted, (kind, start, end) => {
    if (kind !== "word") return;
    words.push({ spelling: spell(unquoted.slice(start, end)), start, end });
  });
  let [kept, from] = ["", 0];
  for (let first = 0; first + COPIED_WORDS <= words.length; first++) {
    const run = words.slice(first, first + COPIED_WORDS);
    if (!isCopied(run.map(({ spelling }) => spelling))) continue;
    if (run[0].start >= from) kept += `${unquoted.slice(from, run[0].start)}…`;
    from = run.at(-1)!.end;
  }
  return kept + unquoted.slice(from);
}
