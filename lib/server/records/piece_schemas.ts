/** The requests and replies of the routes for pieces. */
import { z } from "zod";
import { MAX_GOAL_WORDS } from "@/lib/record/pieces.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import {
  changeTime,
  encryptedLine,
  listQuery,
  listReply,
  recordId,
} from "./schemas.ts";

export const piecePath = z.object({ id: recordId });

export const pieceQuery = listQuery.pick({ cursor: true });

export const pieceRequest = z.object({
  title: z.string().trim().max(MAX_LINE_LENGTH)
    .overwrite((title) => title.toWellFormed()).nullish(),
  encrypted_title: encryptedLine.optional().describe("In place of title."),
  goal_words: z.int().min(1).max(MAX_GOAL_WORDS).nullish(),
  goal_date: z.iso.date().nullish().describe("The day to meet the goal by."),
  is_fiction: z.boolean().nullish(),
  named_at: changeTime.optional(),
}).describe("What is left out stays as it is. Null removes it.");

export const pieceReply = z.object({
  id: z.string(),
  title: z.string().nullable(),
  encrypted_title: z.string().optional(),
  goal_words: z.int().nullable(),
  goal_date: z.string().nullable(),
  is_fiction: z.boolean(),
  words: z.int(),
  records: z.int(),
  updated_at: z.number(),
  last_record_id: z.string().nullable(),
});

export const piecesReply = z.object({
  pieces: z.array(
    pieceReply.extend({
      opening: z.string().optional(),
    }),
  ),
});

export const wholePieceReply = pieceReply.extend(listReply.shape);
