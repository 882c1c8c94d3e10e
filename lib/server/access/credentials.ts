/** What a writer's logins, passkeys and tokens share: each is stored under the writer and a hash. */
import { checkAccount } from "../accounts/authors.ts";
import { requireDiskRoom } from "../accounts/quota.ts";
import type { User } from "../accounts/users.ts";
import { ApiError, notFound } from "../errors.ts";
import { key } from "../store/keys.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import type { Key } from "../store/store.ts";
import { listSound, setValue } from "../store/values.ts";

type Kind = "logins" | "passkeys" | "tokens";

const MAX_OF_A_KIND = 50;

export function isHash(id: string): boolean {
  return /^[\da-f]{64}$/.test(id);
}

/** Throws a 404 for an `id` that nothing can have. */
export function credentialKey(user: User, kind: Kind, id: string): Key {
  if (!isHash(id)) throw notFound();
  return key(kind, user.id, id);
}

/** Newest first. */
export async function listCredentials<Stored extends { created_at: number }>(
  db: Database,
  user: User,
  kind: Kind,
): Promise<(Stored & { id: string })[]> {
  const entries = listSound<Stored>(db, { prefix: key(kind, user.id) });
  return (await Array.fromAsync(entries))
    .map(({ key, value }) => ({ id: String(key.at(-1)), ...value }))
    .sort((a, b) => b.created_at - a.created_at);
}

export function addCredential(
  db: Database,
  user: User,
  kind: Kind,
  id: string,
  value: object,
): Promise<void> {
  requireDiskRoom(db);
  return db.kv.transact(user.id, async () => {
    if ((await listCredentials(db, user, kind)).length >= MAX_OF_A_KIND) {
      const message =
        `An account can have ${MAX_OF_A_KIND} ${kind}. Remove one first.`;
      throw new ApiError(409, "too_many", message);
    }
    const op = db.kv.atomic();
    await checkAccount(db, op, user.id);
    await commitOrRetry(setValue(op, credentialKey(user, kind, id), value));
  });
}

/** Throws a 404 unless it is this writer's. */
export async function removeCredential(
  { kv }: Database,
  user: User,
  kind: Kind,
  id: string,
): Promise<void> {
  const row = await kv.get(credentialKey(user, kind, id));
  if (!row.value) throw notFound();
  await kv.atomic().delete(row.key).commit();
}
