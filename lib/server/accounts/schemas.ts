import { z } from "zod";
import { emailSchema } from "./email.ts";

export const signInRequest = z.object({ email: emailSchema });

const CODE_ERROR = "must be the six digits in the mail";

export const codeRequest = z.object({
  code: z.string({ error: CODE_ERROR })
    .regex(/^\s*\d{3}[ -]?\d{3}\s*$/, CODE_ERROR)
    .transform((code) => code.replace(/\D/g, "")),
});

export const okReply = z.object({ ok: z.literal(true) });

export const meReply = z.object({
  user: z.object({ id: z.string(), email: z.string(), is_owner: z.boolean() })
    .nullable(),
  reflection_model: z.boolean().optional()
    .describe("Signed in only: whether a model can be asked for a reflection."),
  last_observation: z.string().nullable().optional()
    .describe("Signed in only: that of the latest record that has one."),
});
