import type { WritingRecord } from "@/lib/record/record.ts";
import { seededRandom } from "@/lib/sheet/random.ts";

/** Long enough for a slow "save as" dialog. */
const KEEP_URL_MS = 300_000;

export function download(name: string, blob: Blob): void {
  const url = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href: url, download: name })
    .click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_URL_MS);
}

/** A record, or the words of a run that fell short of becoming one. */
export type Downloadable =
  & Pick<WritingRecord, "day" | "text">
  & Partial<Pick<WritingRecord, "id" | "started_at">>;

/**
 * `firewriter-2026-03-14-0730-k3x9.txt`. The time sorts a day's files, and the
 * tag tells apart those of one minute. No word of the text is in it.
 */
export function fileNameOf(
  { day, text, id, started_at = Date.now() }: Downloadable,
  extension: string,
): string {
  const time = new Date(started_at).toTimeString().slice(0, 5).replace(":", "");
  const tag = Math.floor(seededRandom(id ?? text)(36 ** 3, 36 ** 4)).toString(
    36,
  );
  return `firewriter-${day}-${time}-${tag}.${extension}`;
}

export function downloadText(writing: Downloadable): void {
  const blob = new Blob([writing.text], { type: "text/plain;charset=utf-8" });
  download(fileNameOf(writing, "txt"), blob);
}
