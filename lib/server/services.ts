import type { Kv } from "./kv/kv.ts";
import { consoleLog, type Log } from "./log.ts";
import { type Mailer, resendMailer, terminalMailer } from "./mail.ts";
import type { Settings } from "./settings.ts";

/** All that storage needs. The clock decides what has expired. */
export interface Store {
  kv: Kv;
  /** Milliseconds since the epoch. */
  now(): number;
}

/** Everything outside the process that the server uses. */
export interface Services extends Store {
  settings: Settings;
  mailer: Mailer;
  log: Log;
}

/** The real services for these settings, but for those in `overrides`. */
export function createServices(
  settings: Settings,
  kv: Kv,
  overrides: Partial<Services> = {},
): Services {
  const log = overrides.log ?? consoleLog;
  return {
    settings,
    kv,
    now: Date.now,
    log,
    mailer: settings.resend
      ? resendMailer(settings.resend)
      : terminalMailer(log),
    ...overrides,
  };
}
