/** The two kinds of value that hold private words, and how each changes form. */
import { encryptFields, encryptRecord } from "@/lib/encryption/files.ts";
import {
  filesOf,
  hasReadableParts,
  type Pending,
  type PrivateFields,
  withFields,
} from "@/lib/encryption/shapes.ts";
import type { PieceName } from "@/lib/record/pieces.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { User } from "../accounts/users.ts";
import { AuthorWrite } from "../accounts/write.ts";
import { addCounts } from "../counters.ts";
import { createPacer } from "../pacing.ts";
import { chargeUsage } from "../accounts/quota.ts";
import {
  type Head,
  headCounts,
  headIndex,
  indexedObservation,
  observationKey,
  packHead,
  readFiles,
  readWhole,
} from "../records/heads.ts";
import { replaceName } from "../records/pieces.ts";
import {
  claimAttachments,
  deleteAttachments,
  discardAttachments,
  readCurrent,
  stageAttachments,
} from "../store/attachments.ts";
import { Conflict, type Database } from "../store/kv.ts";
import { type Entry, setValue } from "../store/values.ts";
import { privateFields } from "./schemas.ts";

/** A change is one commit, which fails if the value or the account has changed. */
export interface Convertible extends Pick<Pending, "kind" | "id"> {
  files(): Promise<string[]>;
  encrypt(recipient: string): Promise<void>;
  decrypt(fields: PrivateFields): Promise<void>;
}

export function convertibleAt(
  db: Database,
  account: Entry<User>,
  entry: Entry<unknown>,
): Convertible {
  return entry.key[0] === "pieces"
    ? pieceName(db, account, entry as Entry<PieceName>)
    : record(db, account, entry as Entry<Head>);
}

/** A write that fails unless the account is still as the conversion found it. */
async function beginWrite(
  db: Database,
  account: Entry<User>,
): Promise<AuthorWrite> {
  const write = await AuthorWrite.begin(db, account.value.id);
  write.op.check(account);
  return write;
}

function pieceName(
  db: Database,
  account: Entry<User>,
  entry: Entry<PieceName>,
): Convertible {
  const { encrypted_title, title, ...name } = entry.value;
  const replace = async (next: PieceName): Promise<void> => {
    const write = await beginWrite(db, account);
    replaceName(write, entry, next);
    await write.commit();
  };
  return {
    kind: "piece",
    id: name.id,
    files: () => Promise.resolve(encrypted_title ? [encrypted_title] : []),
    async encrypt(recipient): Promise<void> {
      if (!title) return;
      const file = await encryptFields({ title }, recipient);
      await replace({ ...name, title: null, encrypted_title: file });
    },
    decrypt: (fields) =>
      replace({ ...name, title: privateFields.parse(fields).title || null }),
  };
}

function record(
  db: Database,
  account: Entry<User>,
  head: Entry<Head>,
): Convertible {
  const { summary } = head.value;
  const read = async <T>(
    reader: (kv: Database["kv"], head: Entry<Head>) => Promise<T>,
  ): Promise<T> => {
    const value = await readCurrent(db, head, reader);
    if (!value) throw new Conflict(); // It has just been deleted.
    return value;
  };
  return {
    kind: "record",
    id: String(head.key.at(-1)),
    files: async () => filesOf(await read(readFiles)),
    async encrypt(recipient): Promise<void> {
      const before = await read(readWhole);
      if (!hasReadableParts(before)) return;
      const after = await encryptRecord(before, recipient);
      await replaceRecord(db, account, head, after);
    },
    async decrypt(fields): Promise<void> {
      const after = withFields(
        await read(readWhole),
        privateFields.parse(fields),
      );
      const length = summary.character_count || after.text.length;
      if (!after.text || after.text.length !== length) {
        throw new Error("this is not the record's text");
      }
      await replaceRecord(db, account, head, after);
    },
  };
}

/** Its counts stay as they were first made, so that its tally stays true. */
async function replaceRecord(
  db: Database,
  account: Entry<User>,
  head: Entry<Head>,
  record: AnnotatedRecord,
): Promise<void> {
  const author = account.value.id;
  const packed = await packHead(record, createPacer());
  const { recipient, title, intention, marks } = packed.value.summary;
  const summary = { ...head.value.summary, recipient, title, intention, marks };
  const staged = await stageAttachments(db, author, packed.attachments);
  const after = { ...staged, value: { ...packed.value, summary } };
  const write = await beginWrite(db, account);
  const op = write.op.check(head);
  write.announce({ kind: "record", id: summary.id });
  setValue(op, head.key, after.value, staged);
  claimAttachments(op, staged);
  deleteAttachments(op, head.attachments);
  if (!indexedObservation(after.value)) {
    op.delete(observationKey(author, summary));
  }
  for (const pair of headIndex(author, after.value)) setValue(op, ...pair);
  chargeUsage(op, author, head, after);
  addCounts(op, headCounts([head]), -1);
  addCounts(op, headCounts([after]));
  try {
    await write.commit();
  } catch (error) {
    await discardAttachments(db.kv, staged).catch(() => {});
    throw error;
  }
}
