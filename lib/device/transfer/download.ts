import type { WritingRecord } from "@/lib/record/record.ts";

/** Long enough for a slow "save as" dialog. */
const KEEP_URL_MS = 300_000;

export function download(name: string, blob: Blob): void {
  const url = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href: url, download: name })
    .click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_URL_MS);
}

export function downloadText(
  { day, text }: Pick<WritingRecord, "day" | "text">,
): void {
  const blob = new Blob([text], { type: "text/plain;charset=utf-8" });
  download(`firewriter-${day}.txt`, blob);
}
