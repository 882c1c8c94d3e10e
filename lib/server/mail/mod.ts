import type { Log } from "../log.ts";
import { isPublic, type Settings } from "../settings.ts";
import type { Mailer } from "./message.ts";
import { resendMailer } from "./resend.ts";
import { smtpMailer } from "./smtp.ts";

export function sendsMail({ smtp, resend }: Settings): boolean {
  return smtp !== undefined || resend !== undefined;
}

export function createMailer(settings: Settings, log: Log): Mailer {
  if (settings.smtp) return smtpMailer(settings.smtp);
  if (settings.resend) return resendMailer(settings.resend);
  // Whoever reads the log could use a link, so on a public site it gets only the owner's.
  return ({ to, url, code }) => {
    if (isPublic(settings) && to !== settings.ownerEmail) {
      log.info("This site sends no mail. Give writers their links on /ops.");
    } else {
      log.info(`[dev] magic link for ${to}: ${url}`);
      log.info(`[dev] sign-in code for ${to}: ${code}`);
    }
    return Promise.resolve();
  };
}
