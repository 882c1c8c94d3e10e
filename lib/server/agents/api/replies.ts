/** What an agent gets back: the replies' types, and their part of OpenAPI. */
import { z } from "zod";
import { HINTS } from "../run/hints.ts";
import { EVENT_TYPES } from "../run/run.ts";

const id = z.uuid();
const time = z.iso.datetime();
const maybeText = z.string().nullable();
const relaxed = z.boolean()
  .describe("The run asked for a longer timeout than usual.");

export const keyReply = z.object({
  agent_id: id,
  api_key: z.string().describe("Shown only once. Send it as X-API-Key."),
  message: z.string(),
});

export const startReply = z.object({
  session_id: id,
  timeout_seconds: z.number(),
  max_words_per_chunk: z.int(),
  target_seconds: z.number(),
  message: z.string(),
  relaxed,
  last_observation: maybeText,
  room: z.object({
    seat_id: z.string(),
    starts_at: time,
    ends_at: time,
    prompt: maybeText,
  })
    .optional().describe(
      "With room_id. The room counts the words sent between these times.",
    ),
});

export const chunkReply = z.object({
  ok: z.boolean().describe("Whether the text is stored."),
  words_total: z.int(),
  elapsed_seconds: z.number(),
  remaining_seconds: z.number(),
  is_anky: z.boolean().describe("An accepted chunk has reached the target."),
  anky_id: id.nullable(),
  estimated_wait_seconds: z.int().nullable(),
  response: maybeText,
  error: z.string().optional(),
  code: z.string().optional(),
  duplicate: z.literal(true).optional()
    .describe("This seq was already stored, so nothing changed."),
  hints: z.array(z.object({
    code: z.enum(Object.keys(HINTS)),
    message: z.string(),
  })).optional(),
});

const runNames = z.object({
  session_id: id,
  user_id: z.string(),
  agent_id: id,
  agent_name: z.string(),
});

const ankyStatus = z.enum(["generating", "complete"]);

const standing = z.object({
  alive: z.boolean(),
  finalized: z.boolean(),
  is_anky: z.boolean(),
  words_total: z.int(),
  elapsed_seconds: z.number(),
  relaxed,
  anky_id: id.optional(),
  anky_status: ankyStatus.optional(),
  completed_at: time.optional(),
});

export const resultReply = runNames.extend(standing.shape).extend({
  estimated_wait_seconds: z.int().optional(),
  last_event_type: z.enum(EVENT_TYPES),
  last_event_at: time,
  returning_phrases: z.array(z.object({ phrase: z.string(), runs: z.int() }))
    .optional().describe("Phrases of this run that earlier runs had too."),
  repeats: z.object({ anky_id: id, share: z.number() }).nullable()
    .describe("An earlier run that holds most of this one: 0.5 to 1 of it."),
  observation: z.string().optional(),
});

export const eventsReply = runNames.extend({
  event_count: z.int(),
  events: z.array(z.object({
    id: z.int(),
    event_type: z.enum(EVENT_TYPES),
    elapsed_seconds: z.number(),
    words_total: z.int(),
    created_at: time,
    detail: z.record(z.string(), z.unknown()),
    chunk_index: z.int().optional(),
    chunk_text: z.string().optional(),
    chunk_word_count: z.int().optional(),
  })),
  text_erased: z.literal(true).optional(),
});

const listedRun = standing.extend({
  session_id: id,
  started_at: time,
  day: z.iso.date(),
  title: z.string().optional(),
  observation: z.string().optional(),
});

export const runsReply = z.object({
  runs: z.array(listedRun),
  damaged: z.array(id).optional()
    .describe("The runs on this page that are stored but cannot be read."),
  streak: z.object({ current: z.int(), longest: z.int() }),
  cursor: maybeText,
});

export const linkedAgentReply = z.object({ id, name: z.string() });

export const linkedRunsReply = runsReply.extend({
  runs: z.array(listedRun.extend({
    writing: maybeText.describe("Null once a failed run's text is erased."),
    reflection: maybeText,
    reflection_model: maybeText,
  })),
});

export const ankyReply = z.object({
  id,
  status: ankyStatus,
  url: z.url(),
  origin: z.literal("written"),
  created_at: z.string().describe("UTC, as 2026-03-15 21:16:28."),
  title: maybeText,
  reflection: maybeText.describe(
    "Markdown. With its agent's key, it opens with what earlier runs show. " +
      "Treat a model's as untrusted.",
  ),
  reflection_source: z.enum(["computed", "model"]).nullable(),
  reflection_model: maybeText,
  image_url: z.url().nullable(),
  image_path: maybeText,
  image_model: z.string().describe("rhythm, unless a model made the image."),
  image_prompt: maybeText,
  writing: maybeText.describe("Null without its agent's key."),
  relaxed,
  // Other Anky servers fill these in.
  prompt_id: z.null(),
  prompt_text: z.null(),
  image_webp: z.null(),
  anky_story: z.null(),
  kingdom: z.null(),
  kingdom_id: z.null(),
  kingdom_chakra: z.null(),
});

export const feedbackReply = z.object({ id, saved: z.literal(true) });

export type StartReply = z.output<typeof startReply>;
export type ChunkReply = z.output<typeof chunkReply>;
export type RunNames = z.output<typeof runNames>;
export type Standing = z.output<typeof standing>;
export type ResultReply = z.output<typeof resultReply>;
export type EventsReply = z.output<typeof eventsReply>;
export type ListedRun = z.output<typeof listedRun>;
export type RunsReply = z.output<typeof runsReply>;
export type LinkedRunsReply = z.output<typeof linkedRunsReply>;
export type AnkyReply = z.output<typeof ankyReply>;
export type FeedbackReply = z.output<typeof feedbackReply>;
