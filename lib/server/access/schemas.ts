/** The requests and replies of the routes for the ways into an account. */
import { z } from "zod";

const NAME_ERROR = "must be one line of 1 to 60 characters";

export const tokenRequest = z.object({
  name: z.string({ error: NAME_ERROR }).trim()
    .regex(/^\P{Cc}{1,60}$/u, NAME_ERROR),
  scope: z.enum(["read", "write"], { error: "must be read or write" }),
});

export const newTokenReply = z.object({ id: z.string(), token: z.string() });

const listed = z.object({
  id: z.string(),
  name: z.string(),
  created_at: z.number(),
  used_at: z.number().nullable(),
});

export const tokensReply = z.object({
  tokens: z.array(listed.extend({ scope: tokenRequest.shape.scope })),
});
