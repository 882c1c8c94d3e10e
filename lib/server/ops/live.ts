import type { Live } from "@/lib/ops/live.ts";
import { recentFeedback } from "@/lib/server/agents/api/feedback.ts";
import { readCounters } from "../counters.ts";
import { isFilePath } from "@/lib/server/store/open.ts";
import type { Services } from "../services.ts";
import type { Settings } from "../settings.ts";
import { activeDays, recentActivity } from "./activity.ts";
import { settingsWarnings } from "./warnings.ts";

/** Counters and the newest ends of short lists: nothing here grows with the database. */
export async function readLive(services: Services): Promise<Live> {
  const [counts, days, activity, feedback, errors] = await Promise.all([
    readCounters(services.kv),
    activeDays(services),
    recentActivity(services),
    recentFeedback(services),
    services.errors.recent(),
  ]);
  return {
    time: services.now(),
    counts,
    days,
    activity,
    feedback,
    errors,
    warnings: settingsWarnings(services.settings),
    server: describeServer(services.settings),
  };
}

function describeServer(settings: Settings): Live["server"] {
  const elsewhere = settings.kvPath === ":memory:" ? "memory" : "remote";
  return {
    started_at: Math.round(performance.timeOrigin),
    deno: Deno.version.deno,
    memory_bytes: Deno.memoryUsage().rss,
    database: isFilePath(settings.kvPath) ? "file" : elsewhere,
    mail: settings.resend !== undefined,
    reflection_model: settings.reflectionModel ?? null,
    image_model: settings.imageModel ?? null,
  };
}
