/** Who uses the database's room, and erasing one of them. */
import { z } from "zod";
import type { Space, SpaceUsers } from "@/lib/ops/space.ts";
import { accountKey, agentAuthor, isAgentAuthor } from "../accounts/authors.ts";
import { usageOfAll } from "../accounts/quota.ts";
import { readAccount, type User } from "../accounts/users.ts";
import { readAllowance } from "../agents/allowance.ts";
import { eraseAgent } from "../agents/jobs/erasure.ts";
import type { Configured } from "../configured.ts";
import { ApiError, notFound } from "../errors.ts";
import type { Database } from "../store/kv.ts";
import { eraseUser } from "../whole_account/erase.ts";

const SHOWN_USERS = 20;
const MAX_ID_LENGTH = 100;

export const spaceQuery = z.object({
  find: z.string().max(320).trim().toLowerCase().default(""),
});

/** It reads two small values for every account, so ask for it only on request. */
export async function readSpace(
  site: Configured,
  find: string,
): Promise<Space> {
  const { used, allowed } = await readAllowance(site);
  const writers = await largestUsers(site, "users", find);
  const agents = await largestUsers(site, "agents", find);
  return {
    writers,
    agents: { ...agents, bytes: used, allowed_bytes: allowed },
  };
}

async function largestUsers(
  db: Database,
  family: "users" | "agents",
  find: string,
): Promise<SpaceUsers> {
  const users: SpaceUsers = { count: 0, bytes: 0, largest: [] };
  const usage = usageOfAll<{ email?: string; name?: string }>(db, family);
  for await (const { author: id, account, bytes } of usage) {
    const name = account?.email ?? account?.name ?? null;
    users.count++;
    users.bytes += bytes;
    if (!name?.toLowerCase().includes(find) && !id.includes(find)) continue;
    users.largest = [...users.largest, { id, name, bytes }]
      .sort((a, b) => b.bytes - a.bytes).slice(0, SHOWN_USERS);
  }
  return users;
}

/** Erases a writer or an agent just as they could erase themselves. */
export async function eraseAuthor(
  db: Database,
  owner: User,
  author: string,
): Promise<void> {
  if (author === owner.id) {
    throw new ApiError(
      409,
      "own_account",
      "This is your own account. Delete it from Account.",
    );
  }
  const exists = author.length <= MAX_ID_LENGTH &&
    (await db.kv.get(accountKey(author))).value;
  if (!exists) throw notFound("Not found: there is no such writer or agent.");
  if (isAgentAuthor(author)) {
    await eraseAgent(db, author.slice(agentAuthor("").length));
  } else await eraseUser(db, (await readAccount(db, author)).value);
}
