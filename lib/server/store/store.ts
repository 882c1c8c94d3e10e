/**
 * All that the server asks of a database. `tests/store/contract_test.ts` is the
 * test that each one passes; `Kv` builds everything else on top.
 *
 * @module
 */

/** Keys sort part by part: strings by their UTF-8, then numbers by size. */
export type Key = readonly (string | number)[];

/** Bytes, or a sum. */
export type Value = Uint8Array | bigint;

/**
 * A key as it was read. Each write gives it a new stamp, and so does
 * `clearDeleted`. An absent key has none.
 */
export interface Check {
  key: Key;
  versionstamp: string | null;
}

export interface Row<T = Uint8Array> extends Check {
  value: T;
}

/** The keys that extend `prefix`, from `start` up to but without `end`. */
export interface KeyRange {
  prefix: Key;
  start?: Key;
  end?: Key;
}

export type Write =
  /** Some time after `expireIn` milliseconds, the store drops the key. */
  | { type: "set"; key: Key; value: Uint8Array; expireIn?: number }
  /** Adds to a signed 64-bit sum, which starts at 0. */
  | { type: "sum"; key: Key; amount: bigint }
  | { type: "delete"; key: Key };

/** At most 1,000 writes and 800 KB, so that any store can take it. */
export interface Commit {
  checks: Check[];
  writes: Write[];
}

/**
 * What an opener means to do. To be `alone` is to write with no other writer
 * beside it, even to a database that has been emptied.
 */
export type Access = "read" | "write" | "alone";

/** Long work awaits this after each row. It may wait, or throw to end the work. */
export type Progress = () => void | Promise<void>;

/** The database holds nothing, and there are signs that it once did. */
export class EmptiedError extends Error {
  override message = "it is empty, though it has held a site.";
}

/** With a remote database, each call is one round trip. */
export interface Store {
  readonly kind: "deno-kv" | "postgres";
  /** The most checks that a commit may have. */
  readonly maxChecks: number;
  /** For how long a commit whose answer was lost may arrive again; 0 if never. */
  readonly resendsForMs: number;

  /** One row for each key, in order. Each ten of them are one snapshot. */
  get(keys: Key[]): Promise<Row<Value | null>[]>;
  /** The first rows of a range, or with `reverse` its last, as one snapshot. */
  list(
    range: KeyRange,
    options: { limit: number; reverse: boolean },
  ): Promise<Row<Value>[]>;
  /**
   * Makes all the writes, in order, and returns their stamp. If a checked key
   * has changed since it was read, it makes none and returns null.
   */
  commit(commit: Commit): Promise<string | null>;
  /** Whether the room that is left should be kept for deleting. Makes no trip. */
  isNearlyFull(): boolean;
  /** Whether the file has been emptied or removed, which no call would show. */
  isLost?(): boolean;
  /** Clears deleted values from the disk, as far as it can without stopping the site. */
  clearDeleted?(now: () => number, progress: Progress): Promise<void>;
  close(): Promise<void>;
}
