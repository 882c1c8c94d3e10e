/**
 * The numbered changes behind a writer's feed. A change names only what changed;
 * whoever reads it looks up the latest value.
 *
 * A commit takes its numbers from the log's tip and checks that tip. So numbers
 * land in order and without gaps, and no reader can pass one that lands late.
 *
 * @module
 */
import { randomSecret } from "../secrets.ts";
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key, Row } from "../store/store.ts";
import { decodeIfSound } from "../store/value_format.ts";
import { setValue } from "../store/values.ts";

/**
 * The log is a ring of this many slots, so it never needs pruning. A reader that
 * has fallen further behind starts over.
 */
export const KEPT_CHANGES = 10_000;

export type Subject =
  | { kind: "record" | "piece"; id: string }
  | { kind: "weapons" };

/** A point in one writer's log. */
export interface LogPoint {
  /** Random. Backups leave the log out, so a restore begins a new epoch. */
  epoch: string;
  /** How many changes the epoch had by then. */
  number: number;
  /**
   * Random for each commit. If a database's file is put back by hand, its numbers
   * are given out a second time, and only this tells the two histories apart.
   */
  mark: string;
}

export interface LoggedChange extends LogPoint {
  subject: Subject;
}

export function tipKey(author: string): Key {
  return key("feeds", author);
}

function slotKey(author: string, number: number): Key {
  return key("changes", author, number % KEPT_CHANGES);
}

/** The point stored at `tipKey`. Damage counts as none: a new epoch mends it. */
export function tipIn({ value }: Row<Uint8Array | null>): LogPoint | undefined {
  return value ? decodeIfSound<LogPoint>(value)?.value : undefined;
}

/**
 * Adds changes to a commit, which must check the tip, and returns the new tip.
 * Without a `tip` it begins an epoch.
 */
export function appendChanges(
  op: Atomic,
  author: string,
  tip: LogPoint | undefined,
  subjects: Subject[],
): LogPoint {
  const mark = randomSecret(6);
  let point = tip ?? { epoch: randomSecret(12), number: 0, mark };
  for (const subject of subjects) {
    point = { ...point, number: point.number + 1, mark };
    setValue(op, slotKey(author, point.number), { ...point, subject });
  }
  setValue(op, tipKey(author), point);
  return point;
}

/**
 * Up to `limit` of the changes between `from` and `tip`, oldest first. Undefined
 * if the log does not lead from the one to the other.
 */
export async function changesSince(
  { kv }: Database,
  author: string,
  from: LogPoint,
  tip: LogPoint,
  limit: number,
): Promise<LoggedChange[] | undefined> {
  if (from.epoch !== tip.epoch || from.number > tip.number) return;
  if (from.number === tip.number) {
    return from.mark === tip.mark ? [] : undefined;
  }
  // The reader's own last change is read too, to compare its mark.
  const first = Math.max(from.number, 1);
  const last = Math.min(from.number + limit, tip.number);
  const rows = await kv.getMany(Array.from(
    { length: last - first + 1 },
    (_, i) => slotKey(author, first + i),
  ));
  const changes: LoggedChange[] = [];
  for (const [i, { value }] of rows.entries()) {
    const change = value && decodeIfSound<LoggedChange>(value)?.value;
    if (change?.epoch !== tip.epoch || change.number !== first + i) return;
    if (change.number > from.number) changes.push(change);
    else if (change.mark !== from.mark) return;
  }
  return changes;
}
