import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { checkAccount, isAgentOwner } from "../accounts/users.ts";
import { addCounts } from "../counters.ts";
import {
  claimAttachments,
  discardAttachments,
} from "@/lib/server/store/attachments.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { setValue } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import { noteRecords } from "../ops/activity.ts";
import { headCounts, headIndex, headKey, idKey, stageHead } from "./heads.ts";
import { getRecord } from "./read.ts";
import { tallyRecords } from "./tallies.ts";

/** `repeated`: this id is stored with this text. `conflict`: with another. */
export type Outcome = "created" | "repeated" | "conflict";

/** Adds to the commit that stores a new record. If it throws, none is stored. */
type Alongside = (op: Atomic) => void | Promise<void>;

/** This many heads of the largest size, with their tallies, fit one commit. */
const RECORDS_PER_COMMIT = 8;
/** Its id, its tally and three attachments. The commit also checks the account. */
const CHECKS_PER_RECORD = 5;

/** Stores a record once. `owner` is a user id or an `agentOwner`. */
export async function createRecord(
  db: Database,
  owner: string,
  record: AnnotatedRecord,
  alongside?: Alongside,
): Promise<Outcome> {
  return (await createGroup(db, owner, [record], alongside))[0];
}

export async function createRecords(
  db: Database,
  owner: string,
  records: AnnotatedRecord[],
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const size = Math.min(
    RECORDS_PER_COMMIT,
    Math.floor((db.kv.maxChecks - 1) / CHECKS_PER_RECORD),
  );
  for (let i = 0; i < records.length; i += size) {
    const group = records.slice(i, i + size);
    outcomes.push(...await createGroup(db, owner, group));
  }
  return outcomes;
}

async function createGroup(
  db: Database,
  owner: string,
  records: AnnotatedRecord[],
  alongside?: Alongside,
): Promise<Outcome[]> {
  const created = await db.kv.transact(owner, async () => {
    const ids = await db.kv.getMany(records.map((r) => idKey(owner, r.id)));
    const fresh = records.filter(({ id }, i) =>
      ids[i].value === null && records.findIndex((r) => r.id === id) === i
    );
    if (fresh.length === 0) return fresh;
    const op = db.kv.atomic().check(...ids);
    await checkAccount(db, op, owner);
    await alongside?.(op);
    await commitRecords(db, op, owner, fresh);
    return fresh;
  });
  const outcomes: Outcome[] = [];
  for (const record of records) {
    if (record === created[0]) {
      created.shift();
      outcomes.push("created");
    } else {
      const stored = await getRecord(db, owner, record.id);
      const isSame = stored?.text === record.text.toWellFormed();
      outcomes.push(isSame ? "repeated" : "conflict");
    }
  }
  return outcomes;
}

async function commitRecords(
  db: Database,
  op: Atomic,
  owner: string,
  records: AnnotatedRecord[],
): Promise<void> {
  const heads = await Promise.all(
    records.map((record) => stageHead(db, owner, record)),
  );
  for (const head of heads) {
    setValue(op, headKey(owner, head.value.summary), head.value, head);
    claimAttachments(op, head);
    for (const pair of headIndex(owner, head.value)) setValue(op, ...pair);
  }
  addCounts(op, headCounts(heads));
  noteRecords(op, db.now(), records, isAgentOwner(owner));
  try {
    await tallyRecords(db, op, owner, heads.map((h) => h.value.summary));
    await commitOrRetry(op);
  } catch (error) {
    // If the database is down this fails too, and the sweeper does it later.
    const markers = heads.flatMap((head) => head.markers);
    await discardAttachments(db.kv, { markers }).catch(() => {});
    throw error;
  }
}
