/** The requests and replies of the routes for rooms. */
import { z } from "zod";
import {
  MAX_LINE_LENGTH,
  MAX_TEXT_BYTES,
  TARGET_WORDS,
} from "@/lib/record/record.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { MAX_SEAT_NAME_LENGTH, PHASES, SEAT_STATES } from "@/lib/run/room.ts";
import { RANGE_SECONDS } from "@/lib/run/rules.ts";

export const MAX_WAIT_MS = 7 * DAY_MS;

/** Control characters, and the marks that would reverse the text after them. */
const NOT_TEXT = /[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu;

export function oneLine(text: string): string {
  return text.toWellFormed().replace(NOT_TEXT, " ").trim();
}

const line = z.string().overwrite(oneLine);
const count = z.int().min(0).max(MAX_TEXT_BYTES);

export const roundRequest = z.object({
  target_seconds: z.int().min(RANGE_SECONDS.min).max(RANGE_SECONDS.max)
    .nullish(),
  target_words: z.int().min(TARGET_WORDS.min).max(TARGET_WORDS.max).nullish(),
  starts_at: z.int().nullish().describe("In ms since 1970. By default, now."),
  starts_in_seconds: z.number().min(0).max(MAX_WAIT_MS / 1000).nullish()
    .describe("In place of starts_at, for a caller whose clock may be wrong."),
  prompt: line.max(MAX_LINE_LENGTH).nullish(),
  has_pencil: z.boolean().nullish().describe(
    "Everyone writes with the Pencil.",
  ),
});

export const seatRequest = z.object({
  name: line.min(1, "must not be empty")
    .max(MAX_SEAT_NAME_LENGTH, `is at most ${MAX_SEAT_NAME_LENGTH} characters`),
});

export const reportRequest = z.object({
  words: count,
  shots: count,
  state: z.enum(["writing", "finished", "stopped"]).default("writing"),
  round: z.int().positive().optional()
    .describe("With it, a late report is not taken for the next round's."),
});

export const eventsQuery = z.object({
  only: z.literal("changes").optional()
    .describe(
      "While only counts change, an event named seats lists just those seats.",
    ),
});

export type RoundRequest = z.output<typeof roundRequest>;
export type ReportRequest = z.output<typeof reportRequest>;

export const newRoomReply = z.object({
  id: z.string(),
  url: z.string(),
  host_key: z.string().describe("Shown only once."),
});

export const newSeatReply = z.object({
  id: z.string(),
  key: z.string().describe("Shown only once."),
});

export const roomReply = z.object({
  id: z.string(),
  now: z.number(),
  round: z.int(),
  phase: z.enum(PHASES),
  starts_at: z.number(),
  ends_at: z.number(),
  target_seconds: z.int().nullable(),
  target_words: z.int().nullable(),
  prompt: z.string().nullable(),
  has_pencil: z.boolean(),
  seats: z.array(z.object({
    id: z.string(),
    name: z.string(),
    words: z.int(),
    shots: z.int(),
    state: z.enum(SEAT_STATES),
    is_agent: z.boolean(),
    total_words: z.int(),
  })).describe("In joining order."),
});
