import { z } from "zod";

const ERROR = "must be an email address";

/** An address in the one spelling under which it is stored and compared. */
export const emailSchema = z.string({ error: ERROR }).trim().toLowerCase()
  .max(254, { error: ERROR, abort: true })
  .regex(z.regexes.html5Email, ERROR);
