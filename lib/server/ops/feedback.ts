import { z } from "zod";
import type { FeedbackNote } from "@/lib/ops/live.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { listSound } from "../store/values.ts";

const PAGE_SIZE = 20;

/** The last note of the page before. */
export const feedbackQuery = z.object({
  created_at: z.coerce.number().int(),
  id: z.string().max(64),
});

/** A page of notes, newest first: the latest, or those older than `before`. */
export function feedbackPage(
  db: Database,
  before?: z.output<typeof feedbackQuery>,
): Promise<FeedbackNote[]> {
  const end = before && key("feedback", before.created_at, before.id);
  const notes = listSound<FeedbackNote>(
    db,
    { prefix: key("feedback"), ...end && { end } },
    { limit: PAGE_SIZE, reverse: true },
  );
  return Array.fromAsync(notes, ({ value }) => value);
}
