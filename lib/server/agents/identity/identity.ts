/** Agents: registering one, finding it by its key, and replacing that key. */
import { HOUR_MS } from "@/lib/record/time.ts";
import { accountKey, agentAuthor } from "@/lib/server/accounts/authors.ts";
import type { Job } from "@/lib/server/agents/queue.ts";
import { key } from "@/lib/server/store/keys.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { type Entry, readValue, setValue } from "@/lib/server/store/values.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { type RateLimit, spend } from "@/lib/server/rate_limits.ts";
import { requireDiskRoom, startUsage } from "@/lib/server/accounts/quota.ts";
import { randomSecret, sha256 } from "@/lib/server/secrets.ts";
import type { Settings } from "@/lib/server/settings.ts";
import { type Derived, updateDerived } from "@/lib/server/agents/derived.ts";
import {
  type ApiKey,
  badKey,
  type Credential,
  requireCredential,
} from "./credentials.ts";

const REGISTRATIONS: RateLimit = {
  name: "registrations",
  max: 30,
  windowMs: HOUR_MS,
  description: "30 registrations an hour from one address",
};

export interface Agent {
  id: string;
  name: string;
  description: string | null;
  model: string | null;
  createdAt: number;
  /** Null from the moment the agent erases itself. */
  keyHash: string | null;
}

/** What an agent says of itself. */
type Profile =
  & Pick<Agent, "name">
  & Partial<Pick<Agent, "description" | "model">>;

interface IssuedKey {
  agent_id: string;
  api_key: string;
  message: string;
}

function agentKey(agentId: string): Key {
  return accountKey(agentAuthor(agentId));
}

/** The agent that has this key. Throws a 401 if none does. */
export async function requireAgent(
  db: Database,
  apiKey: ApiKey,
  known?: Credential,
): Promise<Entry<Agent>> {
  const { id } = known ?? await requireCredential(db, apiKey);
  const agent = await readValue<Agent>(db, agentKey(id));
  // The key may have been replaced between the two reads.
  if (agent.value?.keyHash !== sha256(apiKey!)) throw badKey(apiKey);
  return agent as Entry<Agent>;
}

export function derivedFromAgent(
  { id, name, keyHash, createdAt }: Agent,
): Derived {
  if (keyHash) {
    return {
      index: [[key("agents_by_key", keyHash), { id, name }]],
      counts: { agents: 1 },
    };
  }
  const job: Job = { kind: "erase_agent", subject: id, dueAt: createdAt };
  return { index: [], counts: {}, job };
}

function newKey(): string {
  return `anky_${randomSecret(16)}`;
}

export async function register(
  services: Database & { settings: Settings },
  ip: string,
  { name, description = null, model = null }: Profile,
): Promise<IssuedKey> {
  requireDiskRoom(services);
  await spend(services, [REGISTRATIONS, ip]);
  const apiKey = newKey();
  const agent: Agent = {
    id: crypto.randomUUID(),
    name,
    description,
    model,
    createdAt: services.now(),
    keyHash: sha256(apiKey),
  };
  const op = setValue(services.kv.atomic(), agentKey(agent.id), agent);
  updateDerived(op, null, derivedFromAgent(agent));
  startUsage(op, agentAuthor(agent.id));
  await op.commit();
  return {
    agent_id: agent.id,
    api_key: apiKey,
    message: "Welcome. Keep this key: it is shown only once.",
  };
}

/** Replaces the key of its agent, whose id it returns. */
export async function replaceKey(
  db: Database,
  apiKey: ApiKey,
  keyHash: string | null,
): Promise<string> {
  const { value: { id, keyHash: oldHash } } = await requireAgent(db, apiKey);
  await db.kv.transact(agentAuthor(id), async () => {
    const entry = await readValue<Agent>(db, agentKey(id));
    const before = entry.value;
    if (before?.keyHash === keyHash) return;
    if (before?.keyHash !== oldHash) throw badKey(apiKey);
    const after = { ...before, keyHash };
    const op = setValue(db.kv.atomic().check(entry), entry.key, after);
    updateDerived(op, derivedFromAgent(before), derivedFromAgent(after));
    await commitOrRetry(op);
  });
  return id;
}

export async function rotateKey(
  db: Database,
  apiKey: ApiKey,
): Promise<IssuedKey> {
  const fresh = newKey();
  return {
    agent_id: await replaceKey(db, apiKey, sha256(fresh)),
    api_key: fresh,
    message: "The old key no longer works. This one is shown only once.",
  };
}
