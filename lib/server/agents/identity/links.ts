/**
 * The agents that a writer follows. A link holds only the hash of the key that
 * made it, so it ends by itself when the agent replaces that key or erases itself.
 *
 * @module
 */
import { checkAccount } from "../../accounts/authors.ts";
import { ApiError, notFound } from "../../errors.ts";
import { sha256 } from "../../secrets.ts";
import { key } from "../../store/keys.ts";
import { commitOrRetry, type Database } from "../../store/kv.ts";
import type { Key } from "../../store/store.ts";
import { listSound, readSound, setValue } from "../../store/values.ts";
import type { Credential } from "./credentials.ts";
import { findCredential } from "./identity.ts";

const MAX_LINKS = 50;

interface Link {
  key: Key;
  /** Null once the agent has replaced this key, or been erased. */
  agent: Credential | null;
}

/** In the order they were made. */
async function readLinks(db: Database, userId: string): Promise<Link[]> {
  const prefix = key("agent_links", userId);
  const links = await Array.fromAsync(listSound<number>(db, { prefix }));
  links.sort((a, b) => a.value - b.value);
  const agents = await readSound<Credential>(
    db,
    links.map((link) => key("agents_by_key", link.key[2])),
  );
  return links.map(({ key }, i) => ({ key, agent: agents[i].value }));
}

export async function linkedAgents(
  db: Database,
  userId: string,
): Promise<Credential[]> {
  return (await readLinks(db, userId)).flatMap(({ agent }) => agent ?? []);
}

/** Throws a 404 unless the writer has linked this agent. */
export async function requireLink(
  db: Database,
  userId: string,
  agentId: string,
): Promise<Link> {
  const links = await readLinks(db, userId);
  const link = links.find(({ agent }) => agent?.id === agentId);
  if (!link) throw notFound("Not found: you have linked no such agent.");
  return link;
}

export async function linkAgent(
  db: Database,
  userId: string,
  apiKey: string,
): Promise<Credential> {
  const agent = await findCredential(db, apiKey);
  // Not a 401, which would say that the writer is signed out.
  if (!agent) throw notFound("No agent on this site has that key.");
  await db.kv.transact(userId, async () => {
    const links = await readLinks(db, userId);
    if (links.some((link) => link.agent?.id === agent.id)) return;
    if (links.filter((link) => link.agent).length >= MAX_LINKS) {
      const message = `The limit is ${MAX_LINKS} agents. Unlink one first.`;
      throw new ApiError(409, "too_many_agents", message);
    }
    const op = db.kv.atomic();
    await checkAccount(db, op, userId);
    for (const link of links) if (!link.agent) op.delete(link.key);
    setValue(op, key("agent_links", userId, sha256(apiKey)), db.now());
    await commitOrRetry(op);
  });
  return agent;
}

export async function unlinkAgent(
  db: Database,
  userId: string,
  agentId: string,
): Promise<void> {
  const link = await requireLink(db, userId, agentId);
  await db.kv.atomic().delete(link.key).commit();
}
