import type { Settings } from "../settings.ts";

export const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[?::1\]?)$/;

/** Settings that are allowed but that an owner will regret, a sentence each. */
export function settingsWarnings(settings: Settings): string[] {
  const { hostname, protocol } = new URL(settings.appUrl);
  const isPublic = !LOOPBACK.test(hostname);
  const isLocalOnly = LOOPBACK.test(settings.host) && !settings.isDenoDeploy;
  const warnings: [applies: boolean, warning: string][] = [
    [
      isPublic && !settings.resend,
      "APP_URL is public and RESEND_API_KEY is not set. No sign-in mail is sent: links go to this log, and whoever reads it can sign in as anyone.",
    ],
    [
      isPublic && protocol === "http:",
      "APP_URL is public and not https. Logins travel in the clear, and browsers turn off offline use.",
    ],
    [
      isPublic && !settings.rateLimits,
      "APP_URL is public and RATE_LIMITS is off. Anyone can spend your mail quota and fill the database.",
    ],
    [
      isPublic && isLocalOnly && !settings.trustProxy,
      "APP_URL is public and TRUST_PROXY is off. Behind a proxy, all visitors share one address's rate limits.",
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

/** A warning that cannot be missed among the lines of a log. */
export function loud(warning: string): string {
  const rule = "!".repeat(78);
  return `${rule}\nWARNING: ${warning}\n${rule}`;
}
