/** What the daily upkeep last did. It writes this, and `/ops` and `doctor` read it. */
import type { UpkeepStatus } from "@/lib/ops/upkeep.ts";
import { key } from "./keys.ts";
import type { Database } from "./kv.ts";
import { decodeIfSound } from "./value_format.ts";
import { setValue } from "./values.ts";

const STATUS = key("upkeep", "status");

export async function readUpkeepStatus(db: Database): Promise<UpkeepStatus> {
  const { value } = await db.kv.get(STATUS);
  return (value && decodeIfSound<UpkeepStatus>(value)?.value) ?? {};
}

export async function updateUpkeepStatus(
  db: Database,
  change: UpkeepStatus,
): Promise<void> {
  const status = { ...await readUpkeepStatus(db), ...change };
  await setValue(db.kv.atomic(), STATUS, status).commit();
}
