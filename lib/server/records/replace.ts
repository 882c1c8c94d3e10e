/** Storing a record's content anew: in another form, or because it was damaged. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { AuthorWrite } from "../accounts/write.ts";
import { addCounts } from "../counters.ts";
import { createPacer } from "../pacing.ts";
import {
  claimAttachments,
  deleteAttachments,
  discardAttachments,
  stageAttachments,
} from "../store/attachments.ts";
import { type Entry, setValue } from "../store/values.ts";
import {
  type Head,
  headCounts,
  headIndex,
  observationKey,
  packHead,
} from "./heads.ts";

/**
 * Commits `write` with `record` in place of `head`. The record's counts stay as
 * they were first made, so that its tally stays true.
 */
export async function replaceRecord(
  write: AuthorWrite,
  head: Entry<Head>,
  record: AnnotatedRecord,
): Promise<void> {
  const { db, op, author } = write;
  const packed = await packHead(record, createPacer());
  const { recipient, title, intention, marks } = packed.value.summary;
  const summary = { ...head.value.summary, recipient, title, intention, marks };
  const value = { ...packed.value, summary };
  write.charge(head, { ...packed, value });
  write.requireRoom(); // Before any part is written.
  const staged = await stageAttachments(db, author, packed.attachments);
  setValue(op.check(head), head.key, value, staged);
  claimAttachments(op, staged);
  deleteAttachments(op, head.attachments);
  op.delete(observationKey(author, summary));
  for (const pair of headIndex(author, value)) setValue(op, ...pair);
  addCounts(op, headCounts([head]), -1);
  addCounts(op, headCounts([{ ...staged, value }]));
  write.announce({ kind: "record", id: summary.id });
  try {
    await write.commit();
  } catch (error) {
    await discardAttachments(db.kv, staged).catch(() => {});
    throw error;
  }
}
