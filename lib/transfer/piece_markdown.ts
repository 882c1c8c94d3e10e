/** A piece as one Markdown document: its name, then its texts as they stand. */
export function pieceMarkdown(title: string | null, texts: string[]): string {
  const heading = title?.replace(/\s+/g, " ").replace(
    /[\\`*_[\]<>#&~]/g,
    "\\$&",
  );
  // Leading blank lines are dropped, and the indent of the first line is kept.
  const bodies = texts.map((text) => text.replace(/^\s*\n/, "").trimEnd());
  return [...heading ? [`# ${heading}`] : [], ...bodies].join("\n\n") + "\n";
}
