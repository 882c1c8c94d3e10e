/**
 * What a damaged record once added to the site's counts of records and bytes cannot
 * be read. So the commit that removes one leaves a note, and the sweeper counts again.
 *
 * @module
 */
import { addCount, counterKey } from "../counters.ts";
import { createPacer } from "../pacing.ts";
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { listSound, setValue } from "../store/values.ts";
import { type Head, headCounts } from "./heads.ts";

const NOTE = key("recount");

export function askForRecount(op: Atomic): void {
  setValue(op, NOTE, true);
}

/** If a record is written during the count, the note stays for the next sweep. */
export async function recountIfAsked(db: Database): Promise<void> {
  const note = await db.kv.get(NOTE);
  if (!note.value) return;
  const counted = headCounts([]);
  const names = Object.keys(counted) as (keyof typeof counted)[];
  const sums = await db.kv.getMany<bigint>(names.map(counterKey));
  const pace = createPacer();
  for await (const head of listSound<Head>(db, { prefix: key("records") })) {
    const counts = headCounts([head]);
    for (const name of names) counted[name] += counts[name];
    await pace();
  }
  const op = db.kv.atomic().check(note, ...sums).delete(NOTE);
  for (const [i, name] of names.entries()) {
    addCount(op, name, counted[name] - Number(sums[i].value ?? 0));
  }
  await op.commit();
}
