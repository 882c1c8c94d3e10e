/**
 * PostgreSQL needs room even to delete, and does not say how much it has. So a
 * table of filler is kept while there is room, and dropped when a write finds none.
 * The disk then counts as full, and takes no new writing, until that table fits
 * again.
 *
 * @module
 */
import type { Pool } from "pg";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { hideRowsFromOtherRoles } from "./row_security.ts";

const DISK_FULL = "53100";

/** 2 MB, in rows that are too short for PostgreSQL to compress. */
const CREATE = `create table if not exists firewriter_reserve as
  select repeat('x', 1900) as filler from generate_series(1, 1024)`;

function isDiskFull(error: unknown): boolean {
  return (error as { code?: string }).code === DISK_FULL;
}

export class Reserve {
  readonly #pool: Pool;
  /** While the disk is full: when to see again whether the reserve fits. */
  #retryAt?: number;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  /** Makes the table if it is missing. The site can run without, so this never fails. */
  async keep(): Promise<void> {
    const isFull = await this.#pool.query(CREATE).then(() =>
      hideRowsFromOtherRoles(this.#pool)
    ).then(() => false, isDiskFull);
    this.#retryAt = isFull ? performance.now() + MINUTE_MS : undefined;
  }

  isSpent(now = performance.now()): boolean {
    if (this.#retryAt === undefined) return false;
    if (now >= this.#retryAt) {
      this.#retryAt = Infinity;
      this.keep();
    }
    return true;
  }

  /** Runs `write`. If the disk is full, it drops the reserve and runs it once more. */
  async cover<T>(write: () => Promise<T>): Promise<T> {
    try {
      return await write();
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      this.#retryAt = performance.now() + MINUTE_MS;
      await this.#pool.query("drop table if exists firewriter_reserve");
      return await write();
    }
  }
}
