/**
 * The storage that all agents share, so that they can never take the writers'
 * room. It is counted as one author's usage is (see `quota.ts`): commits add to
 * a sum, and a base that is missing is measured once.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { dirname } from "node:path";
import { AGENTS_USAGE, MB, usageOfAll } from "../accounts/quota.ts";
import type { Configured } from "../configured.ts";
import { ApiError } from "../errors.ts";
import type { Settings } from "../settings.ts";
import { isFilePath } from "../store/address.ts";
import { freeBytesIn } from "../store/file/disk.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { decodeIfSound } from "../store/value_format.ts";
import { setValue } from "../store/values.ts";

const DEFAULT_BYTES = 2000 * MB;
/** New runs and agents are refused from here on. The rest lets live runs finish. */
const OPEN_SHARE = 0.9;
/** A bound on an open run's own value, whose exact size changes with every chunk. */
const OPEN_RUN_BYTES = 6 * 1024;
/** About what an agent's id, keys and index entries take. */
const AGENT_BYTES = 512;

export interface Allowance {
  used: number;
  allowed: number;
  liveRuns: number;
}

/** What an agent says about itself. */
export interface Profile {
  name: string;
  description?: string | null;
  model?: string | null;
}

/** What an agent counts for before it has written anything. */
export function profileBytes({ name, description, model }: Profile): number {
  const json = JSON.stringify([name, description, model]);
  return AGENT_BYTES + Buffer.byteLength(json);
}

export async function readAllowance(
  site: Configured,
): Promise<Allowance> {
  const [sum, base, live] = await site.kv.getMany<bigint>([
    AGENTS_USAGE.sum,
    AGENTS_USAGE.base,
    key("counters", "live_runs"),
  ]);
  const liveRuns = Number(live.value ?? 0);
  const used = Number(sum.value ?? 0) + liveRuns * OPEN_RUN_BYTES +
    (numberIn(base.value) ?? await measureAgents(site));
  return { used, allowed: allowedBytes(site.settings, used), liveRuns };
}

function numberIn(bytes: unknown): number | undefined {
  const value = bytes && decodeIfSound(bytes as Uint8Array)?.value;
  return typeof value === "number" ? value : undefined;
}

/** The default shrinks as the disk fills, so agents always run out before writers. */
export function allowedBytes(
  settings: Settings,
  used: number,
  freeIn = freeBytesIn,
): number {
  const { storageForAgentsMb, kvPath } = settings;
  if (storageForAgentsMb) return Math.round(storageForAgentsMb * MB);
  const free = isFilePath(kvPath) ? freeIn(dirname(kvPath)) : Infinity;
  return Math.min(DEFAULT_BYTES, Math.floor((free + used) / 4));
}

/** Returns the base. If it is missing, this adds up every agent and stores it. */
export function measureAgents(db: Database): Promise<number> {
  return db.kv.transact("agents' usage", async () => {
    const rows = await db.kv.getMany([AGENTS_USAGE.sum, AGENTS_USAGE.base]);
    const known = numberIn(rows[1].value);
    if (known !== undefined) return known;
    let base = -Number(rows[0].value ?? 0);
    for await (const { account, bytes } of usageOfAll<Profile>(db, "agents")) {
      base += bytes + (account ? profileBytes(account) : 0);
    }
    await setValue(db.kv.atomic().check(rows[1]), rows[1].key, base).commit();
    return base;
  });
}

/** Whether live runs must stop too. */
export function isUsedUp({ used, allowed }: Allowance): boolean {
  return used >= allowed;
}

/** Whether new runs and new agents are refused. */
export function isNearlyUsedUp({ used, allowed }: Allowance): boolean {
  return used >= OPEN_SHARE * allowed;
}

/** Throws a 507 unless there is room for a new run or a new agent. */
export function requireAllowance(allowance: Allowance): void {
  if (!isNearlyUsedUp(allowance)) return;
  throw new ApiError(
    507,
    "quota_exceeded",
    "The agents on this site have used up the storage that they share. " +
      "Ask its owner to raise STORAGE_FOR_AGENTS_MB, or to erase some agents.",
  );
}
