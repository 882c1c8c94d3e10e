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
import { type Metered, storedBytes } from "../accounts/quota.ts";
import type { User } from "../accounts/users.ts";
import { AuthorWrite } from "../accounts/write.ts";
import { type Head, readFiles, readWhole } from "../records/heads.ts";
import { replaceName } from "../records/pieces.ts";
import { replaceRecord } from "../records/replace.ts";
import { readCurrent } from "../store/attachments.ts";
import { Conflict, type Kv } from "../store/kv.ts";
import type { Entry } from "../store/values.ts";
import { privateFields } from "./schemas.ts";

/**
 * Words take about as much room readable as encrypted, so a full account can turn
 * encryption off. The server cannot check a device's answer against the file, so
 * an answer that grows by more than this needs room in the quota.
 */
const HONEST_GROWTH = { share: 0.1, bytes: 1024 };

/** A change is one commit, which fails if the value or the account has changed. */
export interface Convertible extends Pick<Pending, "kind" | "id"> {
  files(): Promise<string[]>;
  encrypt(recipient: string): Promise<void>;
  decrypt(fields: PrivateFields): Promise<void>;
}

export function convertibleAt(
  db: Metered,
  account: Entry<User>,
  entry: Entry<unknown>,
): Convertible {
  return entry.key[0] === "pieces"
    ? pieceName(db, account, entry as Entry<PieceName>)
    : record(db, account, entry as Entry<Head>);
}

/** A write that fails unless the account is still as the conversion found it. */
async function beginWrite(
  db: Metered,
  account: Entry<User>,
  freeBytes: number,
): Promise<AuthorWrite> {
  const write = await AuthorWrite.begin(db, account.value.id);
  write.op.check(account);
  write.allowGrowth(freeBytes);
  return write;
}

function pieceName(
  db: Metered,
  account: Entry<User>,
  entry: Entry<PieceName>,
): Convertible {
  const { encrypted_title, title, ...name } = entry.value;
  const replace = async (next: PieceName): Promise<void> => {
    const write = await beginWrite(db, account, Infinity); // A title is short.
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
  db: Metered,
  account: Entry<User>,
  head: Entry<Head>,
): Convertible {
  const { summary } = head.value;
  const read = async <T>(
    reader: (kv: Kv, head: Entry<Head>) => Promise<T>,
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
      await replaceRecord(await beginWrite(db, account, Infinity), head, after);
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
      // If only a note is encrypted, no growth is allowed: notes can be resent without limit.
      const freeBytes = head.attachments.encrypted
        ? storedBytes(head) * HONEST_GROWTH.share + HONEST_GROWTH.bytes
        : 0;
      await replaceRecord(
        await beginWrite(db, account, freeBytes),
        head,
        after,
      );
    },
  };
}
