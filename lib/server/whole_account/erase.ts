/**
 * Erasing an account. One commit ends it and leaves a note; the keys go after
 * that, and the note last, so the sweeper can finish an erasure that was cut off.
 *
 * @module
 */
import { addCount, addCounts } from "../counters.ts";
import { type Head, headCounts } from "../records/heads.ts";
import { askForRecount } from "../records/recount.ts";
import type { Atomic } from "../store/atomic.ts";
import { familiesWhere, key } from "../store/keys.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import { erasedKey, type ErasedMark } from "../store/site.ts";
import { decodeIfSound } from "../store/value_format.ts";
import { listSound, setValue } from "../store/values.ts";
import { addressId, emailKey, type User } from "../accounts/users.ts";

const RECORDS_PER_COMMIT = 100;

export async function eraseUser(
  db: Database,
  user: User,
  mark: ErasedMark = true,
): Promise<void> {
  const address = addressId(user.email);
  await db.kv.transact(user.id, async () => {
    const entry = await db.kv.get(key("users", user.id));
    if (entry.value === null) return;
    const op = db.kv.atomic().check(entry)
      .delete(entry.key).delete(emailKey(user.email));
    addCount(op, "users", -1);
    setValue(op, erasedKey(user.id), mark);
    await commitOrRetry(setValue(op, key("erasures", user.id), address));
  });
  await finishErasure(db, user.id, address);
}

export async function resumeErasures(db: Database): Promise<void> {
  const prefix = key("erasures");
  for await (const note of listSound<string>(db, { prefix })) {
    await finishErasure(db, note.key[1] as string, note.value);
  }
}

async function finishErasure(
  db: Database,
  userId: string,
  address: string,
): Promise<void> {
  const { kv } = db;
  const last = kv.atomic().delete(key("erasures", userId));
  await eraseAuthored(db, userId, last);
  // This leaves the address's own index entry, which may belong to a new account by now.
  for (const family of familiesWhere(({ of }) => of.includes("address"))) {
    await kv.deleteAll(key(family, address));
  }
  await last.commit();
}

/** Deletes all keys under an author, and adds the author's own entry to `last`. */
export async function eraseAuthored(
  db: Database,
  author: string,
  last: Atomic,
): Promise<void> {
  while (await eraseSomeRecords(db, author));
  for (const family of familiesWhere(({ of }) => of.includes("author"))) {
    await db.kv.deleteAll(key(family, author));
    last.delete(key(family, author));
  }
  const mark = await db.kv.get(erasedKey(author));
  if (!mark.value) setValue(last, mark.key, true);
}

/** Records are deleted in checked commits of their own, which also lower the site's counts. */
function eraseSomeRecords(db: Database, author: string): Promise<boolean> {
  return db.kv.transact(author, async () => {
    const prefix = key("records", author);
    const limit = Math.min(db.kv.maxChecks, RECORDS_PER_COMMIT);
    const [rows] = await Array.fromAsync(db.kv.pages({ prefix }, { limit }));
    if (!rows) return false;
    const op = db.kv.atomic().check(...rows);
    for (const row of rows) op.delete(row.key);
    const heads = rows.flatMap(({ value }) => decodeIfSound<Head>(value) ?? []);
    addCounts(op, headCounts(heads), -1);
    if (heads.length < rows.length) askForRecount(op);
    await commitOrRetry(op);
    return true;
  });
}
