import { setTimeout as sleep } from "node:timers/promises";
import type { ErrorResponse } from "resend";
import type { Log } from "./log.ts";
import { sha256 } from "./secrets.ts";
import type { ResendSettings } from "./settings.ts";

/** The one mail that the server sends. */
export interface SignInMail {
  to: string;
  url: string;
  code: string;
  validMinutes: number;
}

/** Delivers the mail, or throws an error that names the cause. */
export type Mailer = (mail: SignInMail) => Promise<void>;

/** Stands in for mail on a server that has no mail key. */
export function terminalMailer(log: Log): Mailer {
  return ({ to, url, code }) => {
    log.info(`[dev] magic link for ${to}: ${url}`);
    log.info(`[dev] sign-in code for ${to}: ${code}`);
    return Promise.resolve();
  };
}

/** A writer is waiting for the answer, so sending may not take long. */
const SEND_DEADLINE_MS = 8000;
const SEND_ATTEMPTS = 3;
const RETRY_WAIT_MS = { default: 250, max: 2000 };

export function resendMailer(
  { apiKey, from, baseUrl }: ResendSettings,
): Mailer {
  return async (mail) => {
    // The SDK is slow to load, and most requests never need it.
    const { Resend } = await import("resend");
    const { emails } = new Resend(apiKey, { baseUrl });
    const message = { from, to: mail.to, ...compose(mail) };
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

/** Resend's statuses for these faults have changed over time; its words less. */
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

/** The link is APP_URL and hex digits, so nothing here needs escaping. */
function compose(
  { url, code, validMinutes }: SignInMail,
): { subject: string; text: string; html: string } {
  const orCode = "Or type this code into the browser where you asked:";
  const smallPrint = `Either works once, for ${validMinutes} minutes. ` +
    "If you did not ask to sign in, ignore this mail, and give the code to no one.";
  return {
    subject: "Sign in to Firewriter",
    text: ["Sign in to Firewriter:", url, `${orCode} ${code}`, smallPrint]
      .join("\n\n"),
    html: `<div style="font: 18px/1.6 Georgia, serif; max-width: 30em">
<p><a href="${url}" style="color: #b5380f">Sign in to Firewriter</a></p>
<p>${orCode}</p>
<p style="font-size: 32px; letter-spacing: 0.15em">${code}</p>
<p style="font-size: 14px; color: #6b635a">${smallPrint}</p>
</div>`,
  };
}
