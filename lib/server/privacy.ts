/** What `/privacy` must say differently from one server to the next. */
import type { PrivacyFacts } from "@/lib/ops/privacy.ts";
import { isLoopback } from "./hosts.ts";
import { pageSource } from "./manual/pages.ts";
import { isPublic, OPENAI_URL, type Settings } from "./settings.ts";
import { databaseKind } from "./store/address.ts";

/** Anyone may read these, so they name no host, path or address of the owner's. */
export function privacyFacts(settings: Settings): PrivacyFacts {
  const { resend, reflectionModel, openaiBaseUrl } = settings;
  return {
    database: databaseKind(settings.kvPath),
    backupDays: settings.backupDir ? settings.backupDays : undefined,
    isHttps: settings.appUrl.startsWith("https:"),
    isPublic: isPublic(settings),
    mail: settings.smtp
      ? "other"
      : resend && (resend.baseUrl ? "other" : "resend"),
    model: reflectionModel === undefined
      ? undefined
      : { name: reflectionModel, place: placeOf(openaiBaseUrl) },
    countsRequests: settings.rateLimits,
    hasNotice: pageSource("privacy") !== undefined,
  };
}

function placeOf(modelUrl = OPENAI_URL): "openai" | "here" | "other" {
  const { hostname } = new URL(modelUrl);
  if (hostname === new URL(OPENAI_URL).hostname) return "openai";
  return isLoopback(hostname) ? "here" : "other";
}
