/** What may happen to a stored record: notes beside it, and deletion. */
import { Buffer } from "node:buffer";
import type { ModelReflection } from "@/lib/record/record.ts";
import { checkAccount } from "../accounts/authors.ts";
import { addCounts } from "../counters.ts";
import { Protection } from "../encryption/state.ts";
import { type ApiError, notFound } from "../errors.ts";
import { chargeUsage } from "../quota.ts";
import type { Atomic } from "../store/atomic.ts";
import {
  claimAttachments,
  deleteAttachments,
  stageAttachments,
} from "../store/attachments.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import { type Entry, setValue } from "../store/values.ts";
import {
  findHead,
  type Head,
  headCounts,
  headIndex,
  indexedObservation,
  observationKey,
  packJson,
} from "./heads.ts";
import { leavePiece } from "./pieces.ts";
import { untallyRecord } from "./tallies.ts";

export function noSuchRecord(): ApiError {
  return notFound("Not found: there is no such record.");
}

/** Commits what `change` adds to `op`. Throws a 404 if there is no such record. */
function changeRecord(
  db: Database,
  author: string,
  id: string,
  change: (
    op: Atomic,
    head: Entry<Head>,
    protection: Protection,
  ) => void | Promise<void>,
): Promise<void> {
  return db.kv.transact(author, async () => {
    const head = await findHead(db, author, id);
    if (!head) throw noSuchRecord();
    const op = db.kv.atomic().check(head);
    await change(op, head, new Protection(await checkAccount(db, op, author)));
    await commitOrRetry(op);
  });
}

/** Replaces the writer's line, with `text` or an age file. An empty one removes it. */
export function saveObservation(
  db: Database,
  author: string,
  id: string,
  text: string,
  encrypted?: string,
): Promise<void> {
  return changeRecord(db, author, id, async (op, head, protection) => {
    if (encrypted) protection.admit(op);
    // The file of an encrypted record may hold an earlier line, which "" hides.
    const observation = text || (head.attachments.encrypted && "");
    let file = encrypted;
    if (observation !== undefined) {
      file ??= await protection.fileOf({ observation });
    }
    const value = {
      ...head.value,
      observation: file ? undefined : observation,
      encrypted_observation: file,
    };
    setValue(op, head.key, value, head);
    chargeUsage(op, author, head, { ...head, value });
    const indexKey = observationKey(author, value.summary);
    const indexed = indexedObservation(value);
    if (indexed) setValue(op, indexKey, indexed);
    else op.delete(indexKey);
  });
}

/** Replaces the model's reflection, which `getRecord` then includes. */
export function saveReflection(
  db: Database,
  author: string,
  id: string,
  reflection: ModelReflection,
): Promise<void> {
  return changeRecord(db, author, id, async (op, head, protection) => {
    const file = await protection.fileOf({ reflection });
    const staged = await stageAttachments(
      db,
      author,
      file
        ? { encrypted_reflection: Buffer.from(file, "base64") }
        : { reflection: packJson(reflection) },
    );
    const { reflection: plain, encrypted_reflection, ...kept } =
      head.attachments;
    for (const earlier of [plain, encrypted_reflection]) {
      if (earlier) deleteAttachments(op, { earlier });
    }
    claimAttachments(op, staged);
    const attachments = { ...kept, ...staged.attachments };
    setValue(op, head.key, head.value, { attachments });
    chargeUsage(op, author, head, { ...head, attachments });
  });
}

export function deleteRecord(
  db: Database,
  author: string,
  id: string,
): Promise<void> {
  return changeRecord(db, author, id, async (op, head) => {
    op.delete(head.key);
    for (const [at] of headIndex(author, head.value)) op.delete(at);
    chargeUsage(op, author, head, null);
    deleteAttachments(op, head.attachments);
    addCounts(op, headCounts([head]), -1);
    await Promise.all([
      untallyRecord(db, op, author, head.value.summary),
      leavePiece(db, op, author, head.value.summary),
    ]);
  });
}
