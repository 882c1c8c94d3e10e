/** A record as a Markdown file: front matter, then the text exactly as written. */
import { stringify } from "yaml";
import { type AnnotatedRecord, MAX_LINE_LENGTH } from "@/lib/record/record.ts";

/** The version of the export format, in its JSON file and its front matter. */
export const EXPORT_VERSION = 1;
/** Marks the file of a whole piece, so that an import does not take it for an entry. */
export const PIECE_FIELD = "firewriter_piece";

/** At four bytes each, this many letters still fit a 255-byte file name. */
const NAME_LETTERS = 40;

/** Where the file lies in an export. `use` counts records with the same path. */
export function markdownPath(record: AnnotatedRecord, use = 1): string {
  const stem = fileStem(record);
  // A stem has no underscore, so a numbered name cannot equal another stem.
  return `writing/${stem.slice(0, 4)}/${stem}${use > 1 ? `_${use}` : ""}.md`;
}

/** A record's file name without `.md`: its day, then its title or first words. */
function fileStem(
  { day, title, text }: Pick<AnnotatedRecord, "day" | "title" | "text">,
): string {
  const name = nameStem(title?.slice(0, MAX_LINE_LENGTH) || text.slice(0, 200));
  return name ? `${day}-${name}` : day;
}

/** Only letters, digits and hyphens get in, so every file system takes it as text. */
export function nameStem(name: string): string {
  const words = name.normalize().toLowerCase().replace(/['’]/g, "")
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const letters = [...words.join("-")];
  if (letters.length <= NAME_LETTERS) return letters.join("");
  const lastBreak = letters.lastIndexOf("-", NAME_LETTERS);
  return letters.slice(0, lastBreak > 0 ? lastBreak : NAME_LETTERS).join("");
}

export function toMarkdown(record: AnnotatedRecord): string {
  const { text, rhythm: _, day, title, ...fields } = record;
  const frontMatter = stringify({
    title,
    date: day,
    ...fields,
    started_at: new Date(record.started_at).toISOString(),
    created_at: new Date(record.created_at).toISOString(),
    firewriter: EXPORT_VERSION,
  }, {
    // Each value is one quoted line, so none can close the block or add a key.
    defaultStringType: "QUOTE_DOUBLE",
    defaultKeyType: "PLAIN",
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
  return `---\n${frontMatter}---\n\n${text}\n`;
}

/** The text in a file that `toMarkdown` wrote. */
export function textOfMarkdown(markdown: string): string {
  const end = "\n---\n\n";
  return markdown.slice(markdown.indexOf(end) + end.length, -1);
}
