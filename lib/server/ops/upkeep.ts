/** What `/ops` says of backups and of damage. */
import type { UpkeepStatus } from "@/lib/ops/upkeep.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import type { Configured } from "../configured.ts";

export function upkeepWarnings(
  { kv, now, settings }: Configured,
  { backup, cleared_at, damaged }: UpkeepStatus,
): string[] {
  const daysSince = (at = now()): number => Math.floor((now() - at) / DAY_MS);
  const warnings = [
    kv.damage &&
    `The database is damaged: ${kv.damage}. Restore a backup: the server's log has the command.`,
    damaged &&
    `Damaged values at the last check: ${damaged}. Errors names them, as does firewriter doctor. A record is mended when its writer's browser next connects.`,
    settings.backupDir && daysSince(backup?.at) >= 2 &&
    `The last good backup is ${daysSince(backup?.at)} days old. See Errors.`,
    backup?.has_shrunk &&
    "The last backup is less than half the size of the one before, which is being kept. If nobody erased that much, restore it.",
    daysSince(cleared_at) >= 2 &&
    `Deleted text was last cleared ${
      daysSince(cleared_at)
    } days ago. See Errors.`,
  ];
  return warnings.filter((warning) => typeof warning === "string");
}
