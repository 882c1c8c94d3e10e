import { isLoopback } from "../hosts.ts";
import type { Log } from "../log.ts";
import { sendsMail } from "../mail/mod.ts";
import { isPublic as hasPublicUrl, type Settings } from "../settings.ts";

const UNTRUSTED_PROXY =
  "Requests come through a proxy, and TRUST_PROXY is off. All visitors share one address's rate limits, so one stranger can lock everyone out. Set TRUST_PROXY=on.";

/** Settings that are allowed but that an owner will regret, a sentence each. */
export function settingsWarnings(settings: Settings): string[] {
  const isPublic = hasPublicUrl(settings);
  const isLocalOnly = isLoopback(settings.host) && !settings.isDenoDeploy;
  const warnings: [applies: boolean, warning: string][] = [
    [
      isPublic && !sendsMail(settings) &&
      (settings.signUp === "open" || !settings.ownerEmail),
      "APP_URL is public and RESEND_API_KEY is not set, nor is SMTP_URL. Only OWNER_EMAIL can ask for a link, which goes to this log; everyone else needs one from /ops. If you mean that, set OWNER_EMAIL and SIGN_UP=invited.",
    ],
    [
      isPublic && settings.appUrl.startsWith("http:"),
      "APP_URL is public and not https. Logins travel in the clear, and browsers turn off offline use.",
    ],
    [
      isPublic && !settings.rateLimits,
      "APP_URL is public and RATE_LIMITS is off. Anyone can spend your mail quota and fill the database.",
    ],
    [
      isPublic && isLocalOnly && !settings.trustProxy,
      UNTRUSTED_PROXY,
    ],
    [
      !isPublic && !isLocalOnly,
      "Other machines can reach this server, but APP_URL names this one. Sign-in links will not work for them.",
    ],
    [
      isPublic && settings.kvPath === ":memory:",
      "KV_PATH is :memory:. Every account and record is lost when the server stops.",
    ],
  ];
  return warnings.filter(([applies]) => applies).map(([, warning]) => warning);
}

/** Call it for a request that came through a proxy which is not trusted. It tells the owner once. */
export function noticeProxy(
  { log, noticed }: { log: Log; noticed: Set<string> },
): void {
  if (!noticed.has(UNTRUSTED_PROXY)) log.warn(loud(UNTRUSTED_PROXY));
  noticed.add(UNTRUSTED_PROXY);
}

/** A warning that cannot be missed among the lines of a log. */
export function loud(warning: string): string {
  const rule = "!".repeat(78);
  return `${rule}\nWARNING: ${warning}\n${rule}`;
}
