/** The room that is left beside a database file. */
import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { randomBytes } from "node:crypto";
import { dirname } from "node:path";
import { sizeOf } from "./files.ts";

const MB = 1024 * 1024;
/** Enough for the runs that are under way to finish, and for any deleting. */
export const LOW_BYTES = 64 * MB;
/** Deleting writes too: SQLite's log grows to 4 MB before it is reused. */
const RESERVE_BYTES = 8 * MB;
const FRESH_MS = 1000;

/** Infinity if the file system does not report its free space. */
export function freeBytesIn(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}

function reservePath(path: string): string {
  return `${path}.reserve`;
}

/** The reserve is made after the database, so it shows that there was one. */
export function hasReserve(path: string): boolean {
  return sizeOf(reservePath(path)) !== undefined;
}

/**
 * Other programs can fill a disk too. So a file of reserve is kept beside the
 * database while there is room, and given up when a write finds none.
 */
export class Disk {
  readonly #reserve: string;
  readonly #freeBytes: () => number;
  #hasReserve = false;
  #isLow = false;
  #lookedAt = -Infinity;

  constructor(path: string, freeBytes = () => freeBytesIn(dirname(path))) {
    this.#reserve = reservePath(path);
    this.#freeBytes = freeBytes;
    this.isLow();
  }

  isLow(now = performance.now()): boolean {
    if (now - this.#lookedAt < FRESH_MS) return this.#isLow;
    this.#lookedAt = now;
    this.#isLow = this.#freeBytes() < LOW_BYTES;
    if (!this.#isLow && !this.#hasReserve) this.#keepReserve();
    return this.#isLow;
  }

  /** Gives up the reserve, if a write failed for lack of room. False if it made none. */
  makeRoomAfter(error: unknown): boolean {
    if (!/disk is full|No space left/.test(String(error))) return false;
    if (!sizeOf(this.#reserve) || this.#freeBytes() >= LOW_BYTES) return false;
    rmSync(this.#reserve);
    this.#hasReserve = false;
    this.#isLow = true;
    return true;
  }

  #keepReserve(): void {
    this.#hasReserve = true;
    if (sizeOf(this.#reserve) === RESERVE_BYTES) return;
    try {
      // Random, since a file system may store zeros in no room at all.
      writeFileSync(this.#reserve, randomBytes(RESERVE_BYTES), { mode: 0o600 });
    } catch {
      // The reserve is only a precaution, so the site runs without it.
    }
  }
}
