import type { Log } from "./log.ts";

/** The one mail that the server sends. */
export interface SignInMail {
  to: string;
  url: string;
  code: string;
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
