/** An author is whoever has records: a writer's user id, or `agent:` and an id. */
import { signedOut } from "../errors.ts";
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key } from "../store/store.ts";

export function agentAuthor(agentId: string): string {
  return `agent:${agentId}`;
}

export function isAgentAuthor(author: string): boolean {
  return author.startsWith(agentAuthor(""));
}

export function accountKey(author: string): Key {
  return key(isAgentAuthor(author) ? "agents" : "users", author);
}

/** Makes `op` fail if the account is erased meanwhile, so that nothing is left behind. */
export async function checkAccount(
  db: Database,
  op: Atomic,
  userId: string,
): Promise<void> {
  const account = await db.kv.get(accountKey(userId));
  if (account.value === null) throw signedOut();
  op.check(account);
}
