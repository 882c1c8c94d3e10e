import { z } from "zod";
import { emailSchema } from "../email_address.ts";

export const signInRequest = z.object({ email: emailSchema });

const CODE_ERROR = "must be the six digits in the mail";

export const codeRequest = z.object({
  code: z.string({ error: CODE_ERROR })
    .regex(/^\s*\d{3}[ -]?\d{3}\s*$/, CODE_ERROR)
    .transform((code) => code.replace(/\D/g, "")),
});

export const okReply = z.object({ ok: z.literal(true) });
