/** A Freewrite entry: `[UUID]-[yyyy-MM-dd-HH-mm-ss].md`, in local time. */
import { readDate } from "../written_date.ts";
import type { Format } from "./format.ts";

const NAME = /^\[[\da-f-]{36}\]-\[(\d{4}(?:-\d\d){5})\]/i;

export const freewrite: Format = ({ path, stem, text }) => {
  const written = NAME.exec(stem)?.[1];
  if (!written) return;
  return [{ source: path, entry: { text, date: readDate(written) } }];
};
