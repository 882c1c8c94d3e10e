import { setTimeout as sleep } from "node:timers/promises";
import type { ErrorResponse } from "resend";
import { sha256 } from "../secrets.ts";
import type { ResendSettings } from "../settings.ts";
import { compose, type Mailer, SEND_DEADLINE_MS } from "./message.ts";

const SEND_ATTEMPTS = 3;
const RETRY_WAIT_MS = { default: 250, max: 2000 };

export function resendMailer(
  { apiKey, from, baseUrl }: ResendSettings,
): Mailer {
  return async (mail) => {
    // The SDK is slow to load, and most requests never need it.
    const { Resend } = await import("resend");
    const { emails } = new Resend(apiKey, { baseUrl });
    const message = { from, ...compose(mail) };
    const options = {
      idempotencyKey: sha256(mail.url),
      signal: AbortSignal.timeout(SEND_DEADLINE_MS),
    };
    for (let attempts = 1;; attempts++) {
      const { error, headers } = await emails.send(message, options);
      if (!error) return;
      const isLast = attempts === SEND_ATTEMPTS || options.signal.aborted;
      if (isLast || !mayPass(error)) {
        throw new Error(`${diagnose(error)}. Resend said: ${error.message}`);
      }
      const asked = Number(headers?.["retry-after"]) * 1000;
      const ms = Math.min(asked || RETRY_WAIT_MS.default, RETRY_WAIT_MS.max);
      await sleep(ms);
    }
  };
}

function mayPass({ name, statusCode }: ErrorResponse): boolean {
  // With no status, the answer was a gateway's or there was none.
  return !statusCode || statusCode >= 500 ||
    name === "rate_limit_exceeded" || name === "concurrent_idempotent_requests";
}

/** It goes by Resend's words, which have changed less over time than its statuses. */
function diagnose({ name, message, statusCode }: ErrorResponse): string {
  const words = `${name} ${message}`;
  if (/quota/i.test(words)) return "The mail quota is used up";
  if (/api.key/i.test(words) || statusCode === 401) {
    return "Bad key: check RESEND_API_KEY";
  }
  // A refused recipient's message speaks of domains too.
  if (/domain/i.test(words) && /verif/i.test(words)) {
    return "Unverified domain: verify that of FROM_EMAIL with Resend";
  }
  return statusCode
    ? `Resend answered ${statusCode}`
    : "Resend could not be reached";
}
