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
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import {
  addToTally,
  emptyTally,
  type Tally,
  yearOf,
} from "@/lib/record/tally.ts";
import {
  accountKey,
  checkAccount,
  isAgentAuthor,
} from "../accounts/authors.ts";
import { addCounts } from "../counters.ts";
import type { ApiError } from "../errors.ts";
import { noteRecords } from "../ops/activity.ts";
import { createPacer } from "../pacing.ts";
import { addUsage, readUsage, storedBytes, usageKeys } from "../quota.ts";
import type { Atomic } from "../store/atomic.ts";
import {
  claimAttachments,
  discardAttachments,
  stageAttachments,
  type Staged,
} from "../store/attachments.ts";
import { Conflict, type Database } from "../store/kv.ts";
import type { Check, Key, Row } from "../store/store.ts";
import { decodeValue, type Stored } from "../store/value_format.ts";
import { setValue } from "../store/values.ts";
import {
  findHeads,
  type Head,
  headCounts,
  headIndex,
  headKey,
  idKey,
  type PackedHead,
  packHead,
  readCurrentText,
} from "./heads.ts";
import { tallyKey } from "./tallies.ts";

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
}

/** Of a commit's 800 KB and 1,000 writes, the rest is for keys and counters. */
const COMMIT = { bytes: 700_000, records: 100 };
const MAX_TALLY_BYTES = 40_000;
/** Its text, rhythm and reflection may each be staged under a marker. */
const MAX_CHECKS_PER_RECORD = 3;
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
  const pace = createPacer();
  for (const [i, record] of known.entries()) {
    const text = heads[i] && await readCurrentText(db, heads[i]);
    const isSame = text === record.text.toWellFormed();
    outcomes.set(record, isSame ? "repeated" : "conflict");
    await pace();
  }
  return records.map((record) => outcomes.get(record)!);
}

/** Stores those of `records` whose id is free, and notes what became of them. */
async function storeNew(
  db: Database,
  author: string,
  records: AnnotatedRecord[],
  { alongside, alsoRead = [], refuse }: CreateOptions,
  outcomes: Map<AnnotatedRecord, Outcome>,
): Promise<void> {
  const years = [...new Set(records.map(({ day }) => yearOf(day)))];
  const [[sum, base, account, ...asked], rows] = await readInOrder(
    db,
    [...usageKeys(author), accountKey(author), ...alsoRead],
    [
      ...years.map((year) => tallyKey(author, year)),
      ...records.map(({ id }) => idKey(author, id)),
    ],
  );
  const tallies = new Map(years.map((year, i) => {
    const { value } = rows[i];
    return [year, value ? decodeValue<Tally>(value).value : emptyTally(year)];
  }));
  const fresh = records.filter((_, i) => !rows[years.length + i].value);
  if (fresh.length === 0) return;

  const begin = async (lock: Check): Promise<Group> => {
    const op = db.kv.atomic().check(lock);
    await checkAccount(db, op, author, account);
    return new Group(db, op, author, tallies);
  };
  const commit = async (): Promise<Check> => {
    const versionstamp = await group.commit();
    for (const record of group.records) outcomes.set(record, "created");
    return { key: sum.key, versionstamp };
  };
  let group = await begin(sum);
  await alongside?.(group.op, asked);
  let used = refuse ? await readUsage(db, author, [sum, base]) : 0;
  const taken = new Set<string>();
  const pace = createPacer();
  for (const record of fresh) {
    if (taken.has(record.id)) continue;
    const head = await packHead(record, pace);
    const refusal = refuse?.(used + storedBytes(head));
    if (refusal) {
      outcomes.set(record, refusal);
      continue;
    }
    if (!group.hasRoomFor(head)) group = await begin(await commit());
    await group.add(record, head);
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

/** The records of one commit. */
class Group {
  readonly records: AnnotatedRecord[] = [];
  readonly #heads: (Stored<Head> & Staged)[] = [];
  readonly #years = new Set<number>();
  #bytes = 0;

  constructor(
    readonly db: Database,
    readonly op: Atomic,
    readonly author: string,
    readonly tallies: Map<number, Tally>,
  ) {}

  hasRoomFor(head: PackedHead): boolean {
    if (this.records.length === 0) return true;
    const bytes = this.op.writes.reduce(
      (sum, write) => sum + (write.type === "set" ? write.value.length : 0),
      storedBytes(head) + (this.#years.size + 1) * MAX_TALLY_BYTES,
    );
    return bytes <= COMMIT.bytes && this.records.length < COMMIT.records &&
      this.op.checks.length + MAX_CHECKS_PER_RECORD <= this.db.kv.maxChecks;
  }

  async add(record: AnnotatedRecord, packed: PackedHead): Promise<void> {
    const { db, op, author, tallies } = this;
    const { value } = packed;
    const staged = await stageAttachments(db, author, packed.attachments);
    setValue(op, headKey(author, value.summary), value, staged);
    claimAttachments(op, staged);
    for (const pair of headIndex(author, value)) setValue(op, ...pair);
    const year = yearOf(record.day);
    tallies.set(year, addToTally(tallies.get(year)!, value.summary));
    this.#years.add(year);
    this.#bytes += storedBytes(packed);
    this.#heads.push({ value, ...staged });
    this.records.push(record);
  }

  /** Returns the stamp that the commit's keys now have. */
  async commit(): Promise<string> {
    const { db, op, author } = this;
    for (const year of this.#years) {
      setValue(op, tallyKey(author, year), this.tallies.get(year));
    }
    addUsage(op, author, this.#bytes);
    addCounts(op, headCounts(this.#heads));
    noteRecords(op, db.now(), this.records, isAgentAuthor(author));
    try {
      const result = await op.commit();
      if (!result.ok) throw new Conflict();
      return result.versionstamp;
    } catch (error) {
      // If the database is down this fails too, and the sweeper does it later.
      const markers = this.#heads.flatMap((head) => head.markers);
      await discardAttachments(db.kv, { markers }).catch(() => {});
      throw error;
    }
  }
}
