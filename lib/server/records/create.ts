/**
 * Storing records, each once, in few trips: one read, then as many records in a
 * commit as it holds.
 *
 * A commit may have only 9 checks, too few for its ids and tallies. But whatever
 * changes those also adds to the author's sum of usage, so a check of that sum
 * stands for them all.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { type AnnotatedRecord, summarize } from "@/lib/record/record.ts";
import { emptyTally, type Tally, yearOf } from "@/lib/record/tally.ts";
import { AuthorWrite } from "../accounts/write.ts";
import type { ApiError } from "../errors.ts";
import { createPacer } from "../pacing.ts";
import { readUsage, storedBytes, usageKeys } from "../accounts/quota.ts";
import type { Atomic } from "../store/atomic.ts";
import type { Database } from "../store/kv.ts";
import type { Key, Row } from "../store/store.ts";
import { decodeValue } from "../store/value_format.ts";
import type { Entry } from "../store/values.ts";
import { Group } from "./group.ts";
import {
  findHeads,
  type Head,
  idKey,
  packHead,
  readCurrentText,
} from "./heads.ts";
import { tallyKey } from "./tallies.ts";
import { filesOf } from "@/lib/encryption/shapes.ts";
import { raiseGeneration } from "./change.ts";
import { deletedAt, refusalByTombstone, tombstoneKey } from "./tombstones.ts";

/** `repeated`: this id is stored with this text. `conflict`: with another. */
export type Outcome = "created" | "repeated" | "conflict" | ApiError;

type ReadRow = Row<Uint8Array | null>;

export interface CreateOptions {
  /** Adds to the first commit of new records. If it throws, none is stored. */
  alongside?: (op: Atomic, rows: ReadRow[]) => void | Promise<void>;
  /** Keys whose rows `alongside` gets, at no trip of its own. */
  alsoRead?: Key[];
  /** Refuses a record that would bring the author's usage to this many bytes. */
  refuse?: (bytes: number) => ApiError | undefined;
  /** Brings deleted records back whatever their generation, as an import does. */
  revives?: boolean;
}

const KEYS_PER_SNAPSHOT = 10;

/** Stores a record once, whatever its author's quota says. */
export async function createRecord(
  db: Database,
  author: string,
  record: AnnotatedRecord,
  alongside?: CreateOptions["alongside"],
): Promise<Outcome> {
  return (await createRecords(db, author, [record], { alongside }))[0];
}

export async function createRecords(
  db: Database,
  author: string,
  records: AnnotatedRecord[],
  options: CreateOptions = {},
): Promise<Outcome[]> {
  const outcomes = new Map<AnnotatedRecord, Outcome>();
  const undecided = (): AnnotatedRecord[] =>
    records.filter((record) => !outcomes.has(record));
  await db.kv.transact(
    author,
    () => storeNew(db, author, undecided(), options, outcomes),
  );
  const known = undecided();
  const heads = await findHeads(db, author, known.map(({ id }) => id));
  await Promise.all(known.map(async (record, i) => {
    const isSame = await isStoredAs(db, heads[i], record);
    outcomes.set(record, isSame ? "repeated" : "conflict");
    const { id, generation = 0 } = record;
    if (isSame && generation > (heads[i]?.value.generation ?? 0)) {
      await raiseGeneration(db, author, id, generation);
    }
  }));
  return records.map((record) => outcomes.get(record)!);
}

async function isStoredAs(
  db: Database,
  head: Entry<Head> | undefined,
  record: AnnotatedRecord,
): Promise<boolean> {
  if (!head) return false;
  const stored = head.value.summary;
  if (stored.recipient || record.encrypted) {
    // No hash of the text is kept: it would let a reader test guesses.
    const sent = summarize(record);
    const size = stored.character_count && sent.character_count
      ? "character_count"
      : "word_count";
    return ([size, "shots_fired", "duration_seconds"] as const)
      .every((count) => stored[count] === sent[count]);
  }
  const text = record.text.toWellFormed();
  // Comparing lengths first means that no more is unpacked than was sent.
  return head.value.rawBytes === Buffer.byteLength(text) &&
    await readCurrentText(db, head) === text;
}

/** Stores those of `records` whose id is free, and notes what became of them. */
async function storeNew(
  db: Database,
  author: string,
  records: AnnotatedRecord[],
  { alongside, alsoRead = [], refuse, revives }: CreateOptions,
  outcomes: Map<AnnotatedRecord, Outcome>,
): Promise<void> {
  const years = [...new Set(records.map(({ day }) => yearOf(day)))];
  const [[sum, base, account, tip, ...asked], rows] = await readInOrder(
    db,
    [...usageKeys(author), ...AuthorWrite.keys(author), ...alsoRead],
    [
      ...years.map((year) => tallyKey(author, year)),
      ...records.map(({ id }) => idKey(author, id)),
      ...records.map(({ id }) => tombstoneKey(author, "record", id)),
    ],
  );
  const tallies = new Map(years.map((year, i) => {
    const { value } = rows[i];
    return [year, value ? decodeValue<Tally>(value).value : emptyTally(year)];
  }));
  const tombstones = rows.slice(-records.length);
  const fresh = new Map<AnnotatedRecord, number | undefined>();
  for (const [i, record] of records.entries()) {
    if (rows[years.length + i].value) continue;
    const deleted = deletedAt(tombstones[i]);
    const refusal = !revives && refusalByTombstone(record, deleted);
    if (refusal) outcomes.set(record, refusal);
    else fresh.set(record, deleted);
  }
  if (fresh.size === 0) return;

  let group = new Group(new AuthorWrite(db, author, [account, tip]), tallies);
  group.write.op.check(sum);
  const commit = async (): Promise<void> => {
    const versionstamp = await group.commit();
    for (const record of group.records) outcomes.set(record, "created");
    group = new Group(group.write.next(versionstamp), tallies);
    group.write.op.check({ key: sum.key, versionstamp });
  };
  await alongside?.(group.write.op, asked);
  let used = refuse ? await readUsage(db, author, [sum, base]) : 0;
  const { protection } = group.write;
  const taken = new Set<string>();
  const pace = createPacer();
  for (const [record, deleted] of fresh) {
    if (taken.has(record.id)) continue;
    const generation = Math.max(record.generation ?? 0, (deleted ?? -1) + 1);
    const stored = await protection.apply({ ...record, generation });
    const head = await packHead(stored, pace);
    const isEncrypted = filesOf(record).length > 0;
    const refusal = (isEncrypted && protection.refusalOf(record.recipient)) ||
      refuse?.(used + storedBytes(head));
    if (refusal) {
      outcomes.set(record, refusal);
      continue;
    }
    if (!group.hasRoomFor(head)) await commit();
    await group.add(record, head);
    const { op } = group.write;
    if (deleted !== undefined) {
      op.delete(tombstoneKey(author, "record", record.id));
    }
    if (isEncrypted) protection.noteEncrypted(op);
    taken.add(record.id);
    used += storedBytes(head);
  }
  if (group.records.length > 0) await commit();
}

/** Reads `later` no sooner than `first`: in one snapshot, or else after it. */
async function readInOrder(
  { kv }: Database,
  first: Key[],
  later: Key[],
): Promise<[ReadRow[], ReadRow[]]> {
  if (first.length + later.length > KEYS_PER_SNAPSHOT) {
    return [await kv.getMany(first), await kv.getMany(later)];
  }
  const rows = await kv.getMany([...first, ...later]);
  return [rows.slice(0, first.length), rows.slice(first.length)];
}
