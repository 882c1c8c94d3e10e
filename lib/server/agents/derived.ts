import { isDeepStrictEqual } from "node:util";
import { addCount, type Counter, type Counts } from "../counters.ts";
import type { Atomic } from "../store/atomic.ts";
import { type Pair, setValue } from "../store/values.ts";
import { addJob, type Job, removeJob } from "./queue.ts";

/** The index entries, counts and job that follow from an agent's or a run's value. */
export interface Derived {
  index: Pair[];
  counts: Counts;
  job?: Job;
}

const NOTHING: Derived = { index: [], counts: {} };

/** Adds to `op` the difference between two states. Null stands for no value. */
export function updateDerived(
  op: Atomic,
  before: Derived | null,
  after: Derived | null,
): void {
  const [was, is] = [before ?? NOTHING, after ?? NOTHING];
  for (const [key] of without(was.index, is.index)) op.delete(key);
  for (const [key, value] of without(is.index, was.index)) {
    setValue(op, key, value);
  }
  for (
    const name of Object.keys({ ...was.counts, ...is.counts }) as Counter[]
  ) {
    const change = (is.counts[name] ?? 0) - (was.counts[name] ?? 0);
    if (change !== 0) addCount(op, name, change);
  }
  if (is.job?.kind === was.job?.kind) return;
  // A leased job has moved to another key. Its worker removes that one.
  if (was.job) removeJob(op, was.job);
  if (is.job) addJob(op, is.job);
}

function without(pairs: Pair[], others: Pair[]): Pair[] {
  return pairs.filter((pair) =>
    !others.some((other) => isDeepStrictEqual(pair, other))
  );
}
