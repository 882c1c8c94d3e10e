import { MAX_TEXT_BYTES } from "@/lib/record/record.ts";

/** Something that was not imported. `source` names the file, or the entry in it. */
export interface Problem {
  source: string;
  message: string;
}

/** Thrown with a sentence for the writer. The catcher knows which file it was. */
export class Unreadable extends Error {
  override name = "Unreadable";
}

export const MAX_IMPORT_ENTRIES = 50_000;
export const MEGABYTE = 1024 * 1024;

export function tooLarge(limitBytes: number): Unreadable {
  return new Unreadable(
    `It is larger than the limit of ${limitBytes / MEGABYTE} MB.`,
  );
}

export function checkLength(text: string): void {
  // A UTF-16 unit takes from one to three bytes, so most texts need no encoding.
  const isOver = text.length > MAX_TEXT_BYTES ||
    (text.length * 3 > MAX_TEXT_BYTES &&
      new TextEncoder().encode(text).length > MAX_TEXT_BYTES);
  if (isOver) throw tooLarge(MAX_TEXT_BYTES);
}

/** A value from a file, cut to a length that suits a message. */
export function quote(value: string, length = 60): string {
  return JSON.stringify(
    value.length > length ? `${value.slice(0, length)}…` : value,
  );
}

/** Any error but `Unreadable` is the system's, as when a chosen file was moved. */
export function problemOf(source: string, error: unknown): Problem {
  const { message } = error as Error;
  return {
    source,
    message: error instanceof Unreadable
      ? message
      : `It could not be read: ${message}`,
  };
}
