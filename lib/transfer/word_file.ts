/** A Word file as plain text. Its parser is large, so import this when it is needed. */
import mammoth from "mammoth";
import { maxBytesOf } from "./file_kinds.ts";
import { htmlToText } from "./formats/html.ts";
import { tooLarge, Unreadable } from "./problem.ts";
import { listZip } from "./zip_reader.ts";

export async function wordText(bytes: Uint8Array): Promise<string> {
  const blob = new Blob([bytes as BufferSource]);
  const limit = maxBytesOf("text");
  for (const part of await listZip(blob).catch(refuse)) {
    if (!/\.(xml|rels)$/.test(part.path)) continue;
    if (part.size > limit) throw tooLarge(limit);
    // Mammoth would unpack a part in full, whatever size the ZIP states for it.
    await part.read();
  }
  const arrayBuffer = await blob.arrayBuffer();
  // Its build for browsers reads the first of these, and Node's the second.
  const input = { arrayBuffer, buffer: arrayBuffer };
  const { value: html } = await mammoth.convertToHtml(input, {
    convertImage: mammoth.images.imgElement(() => Promise.resolve({ src: "" })),
  }).catch(refuse);
  return htmlToText(html);
}

function refuse(): never {
  throw new Unreadable(
    "It is not a Word file, or it is damaged or has a password.",
  );
}
