/** The request and the reply of `/api/me`. */
import { z } from "zod";
import { LATEST_DAY_END } from "@/lib/record/days.ts";
import { MAX_GOAL_WORDS } from "@/lib/record/pieces.ts";
import { encryptionReply } from "../encryption/schemas.ts";
import { changeTime } from "../records/schemas.ts";

const dayEnd = z.int().min(0).max(LATEST_DAY_END);
const dailyGoal = z.int().min(1).max(MAX_GOAL_WORDS).nullish();

export const meRequest = z.object({
  day_ends_at: dayEnd.optional().describe(
    "The hour at which the writer's day ends.",
  ),
  daily_goal_words: dailyGoal.describe("Null removes the goal."),
  daily_goal_set_at: changeTime.optional(),
}).refine(
  (sent) =>
    sent.day_ends_at !== undefined || sent.daily_goal_words !== undefined,
  "needs day_ends_at or daily_goal_words",
).describe("What is left out stays as it is.");

export const meReply = z.object({
  user: z.object({ id: z.string(), email: z.string(), is_owner: z.boolean() })
    .nullable(),
  reflection_model: z.boolean().optional()
    .describe("Signed in only: whether a model can be asked for a reflection."),
  last_observation: z.string().nullable().optional()
    .describe("Signed in only: that of the latest record that has one."),
  encrypted_observation: z.string().optional()
    .describe("In place of last_observation, if that is encrypted."),
  last_observed_id: z.string().optional()
    .describe("The record that has that observation."),
  encryption: encryptionReply.optional()
    .describe("Only for a writer who has ever turned it on."),
  day_ends_at: dayEnd.nullable().optional()
    .describe("Signed in only: null until the writer has chosen an hour."),
  daily_goal_words: dailyGoal.describe("Signed in only."),
  daily_goal_set_at: z.number().optional(),
  storage: z.object({ used_bytes: z.int(), quota_bytes: z.int() }).optional()
    .describe("Signed in only."),
});
