import process from "node:process";
import type { Live } from "@/lib/ops/live.ts";
import { isNearlyUsedUp, readAllowance } from "../agents/allowance.ts";
import type { Configured } from "../configured.ts";
import { readCounters } from "../counters.ts";
import { sendsMail } from "../mail/mod.ts";
import type { Settings } from "../settings.ts";
import { databaseKind } from "../store/address.ts";
import { activeDays, recentActivity } from "../activity.ts";
import { readUpkeepStatus } from "../store/upkeep_status.ts";
import type { ErrorJournal } from "./errors.ts";
import { feedbackPage } from "./feedback.ts";
import { upkeepWarnings } from "./upkeep.ts";
import { settingsWarnings } from "./warnings.ts";

const DISK_WARNING =
  "The disk is nearly full, so new writing is refused. Free some space.";
const AGENTS_WARNING =
  "Agents have used up their storage, so they cannot start runs. Erase some under Space, or raise STORAGE_FOR_AGENTS_MB.";

/** Counters and the newest ends of short lists: nothing here grows with the database. */
export async function readLive(
  services: Configured & { errors: ErrorJournal; noticed: Set<string> },
): Promise<Live> {
  const [counts, days, activity, feedback, errors, allowance, upkeep] =
    await Promise
      .all([
        readCounters(services.kv),
        activeDays(services),
        recentActivity(services),
        feedbackPage(services),
        services.errors.recent(),
        readAllowance(services),
        readUpkeepStatus(services),
      ]);
  return {
    time: services.now(),
    counts,
    days,
    activity,
    feedback,
    errors,
    upkeep: { ...upkeep, takes_backups: !!services.settings.backupDir },
    warnings: [
      ...upkeepWarnings(services, upkeep),
      ...services.kv.isNearlyFull() ? [DISK_WARNING] : [],
      ...isNearlyUsedUp(allowance) ? [AGENTS_WARNING] : [],
      ...new Set([...settingsWarnings(services.settings), ...services.noticed]),
    ],
    server: describeServer(services.settings),
  };
}

function describeServer(settings: Settings): Live["server"] {
  return {
    started_at: Math.round(performance.timeOrigin),
    deno: process.versions.deno ?? null,
    node: process.versions.deno ? null : process.versions.node,
    memory_bytes: process.memoryUsage().rss,
    database: databaseKind(settings.kvPath),
    mail: sendsMail(settings),
    reflection_model: settings.reflectionModel ?? null,
    image_model: settings.imageModel ?? null,
  };
}
