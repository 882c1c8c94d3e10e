/** An author is whoever has records: a writer's user id, or `agent:` and an id. */
import { signedOut } from "../errors.ts";
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key, Row, Value } from "../store/store.ts";

export function agentAuthor(agentId: string): string {
  return `agent:${agentId}`;
}

export function isAgentAuthor(author: string): boolean {
  return author.startsWith(agentAuthor(""));
}

export function accountKey(author: string): Key {
  return key(isAgentAuthor(author) ? "agents" : "users", author);
}

/**
 * Makes `op` fail if a writer's account is erased meanwhile, so that a slow
 * request leaves nothing behind. An agent's writes check their run instead. To
 * save a trip, pass the row read at `accountKey`. Returns the row that it checks.
 */
export async function checkAccount(
  db: Database,
  op: Atomic,
  author: string,
  row?: Row<Value | null>,
): Promise<Row<Value | null> | undefined> {
  if (isAgentAuthor(author)) return;
  const account = row ?? await db.kv.get(accountKey(author));
  if (account.value === null) throw signedOut();
  op.check(account);
  return account;
}
