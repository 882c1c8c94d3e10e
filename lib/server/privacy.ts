/** What `/privacy` must say differently from one server to the next. */
import type { PrivacyFacts } from "@/lib/ops/privacy.ts";
import type { Settings } from "./settings.ts";
import { databaseKind } from "./store/address.ts";
import { pageSource } from "./manual/pages.ts";

/** Anyone may read these, so they name no host, path or address of the owner's. */
export function privacyFacts(settings: Settings): PrivacyFacts {
  const { resend, reflectionModel, openaiBaseUrl } = settings;
  const modelHost = new URL(openaiBaseUrl ?? "https://api.openai.com").hostname;
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(modelHost);
  return {
    database: databaseKind(settings.kvPath),
    isHttps: settings.appUrl.startsWith("https:"),
    mail: resend && (resend.baseUrl ? "other" : "resend"),
    model: reflectionModel === undefined ? undefined : {
      name: reflectionModel,
      place: modelHost === "api.openai.com"
        ? "openai"
        : isLocal
        ? "here"
        : "other",
    },
    countsRequests: settings.rateLimits,
    hasNotice: pageSource("privacy") !== undefined,
  };
}
