/** The export's `pieces` folder: each piece as one Markdown file, under its name. */
import {
  headingMarkdown,
  paragraphsMarkdown,
} from "@/lib/manuscript/markdown.ts";
import { glueBetween, paragraphsOf } from "@/lib/manuscript/text.ts";
import {
  inWritingOrder,
  pieceIdOf,
  type PieceName,
  type PieceRecord,
} from "@/lib/record/pieces.ts";
import { nameStem, PIECE_FIELD } from "./markdown_file.ts";
import type { ZipInput } from "./zip_writer.ts";

export type Member = PieceRecord & { isEncrypted: boolean };

/** Windows cannot make a file with one of these names. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)$/;

type ReadText = (id: string) => Promise<string>;

/** `members` are all the records of the export, of which many are in no piece. */
export function* pieceFiles(
  members: Member[],
  names: Pick<PieceName, "id" | "title">[],
  readText: ReadText,
): Generator<ZipInput> {
  const titles = new Map(names.map(({ id, title }) => [id, title]));
  const uses = new Map<string, number>();
  for (
    const [id, all] of Map.groupBy(members.sort(inWritingOrder), pieceIdOf)
  ) {
    const isPiece = titles.has(id) || all.some(({ piece_id }) => piece_id);
    const parts = all.filter(({ isEncrypted }) => !isEncrypted);
    if (!isPiece || parts.length === 0) continue;
    const title = titles.get(id);
    const stem =
      (nameStem(title ?? "") || "untitled").replace(DEVICE_NAME, "$&-piece") +
      (parts.length < all.length ? "-incomplete" : "");
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    const head = `---\n${PIECE_FIELD}: "${id}"\n---\n`;
    yield {
      name: `pieces/${stem}${use > 1 ? `_${use}` : ""}.md`,
      modifiedAt: parts.at(-1)!.created_at,
      text: pieceText(head + headingMarkdown(1, title), parts, readText),
    };
  }
}

/** Holds back only the last paragraph, which the next record may continue. */
async function* pieceText(
  head: string,
  parts: Member[],
  readText: ReadText,
): AsyncGenerator<string> {
  yield head;
  let [open, previous] = ["", ""];
  for (const { id } of parts) {
    const text = await readText(id);
    const next = glueBetween(previous, text) + text;
    const cut = next.lastIndexOf("\n") + 1;
    if (cut > 0) {
      yield paragraphsMarkdown(paragraphsOf(open + next.slice(0, cut)));
      open = "";
    }
    open += next.slice(cut);
    previous = text;
  }
  yield paragraphsMarkdown(paragraphsOf(open));
}
