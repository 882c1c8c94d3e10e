import { fileStem } from "@/lib/transfer/markdown_file.ts";
import { pieceMarkdown } from "@/lib/transfer/piece_markdown.ts";
import type { WholePiece } from "../replica/queries/pieces.ts";
import { download } from "./download.ts";

/** `2026-03-14-chapter-one-5200-words.md`, so that each draft has its own name. */
export function downloadPiece({ title, parts, records }: WholePiece): void {
  const day = parts.at(-1)?.day ?? "";
  const words = parts.reduce((sum, part) => sum + part.word_count, 0);
  const stem = fileStem({ day, text: title ?? "piece" });
  const end = parts.length < records ? "-incomplete" : "";
  const markdown = pieceMarkdown(title, parts.map(({ text }) => text));
  download(
    `${stem}-${words}-words${end}.md`,
    new Blob([markdown], { type: "text/markdown;charset=utf-8" }),
  );
}
