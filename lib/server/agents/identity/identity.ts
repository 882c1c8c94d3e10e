/** Agents: registering one, finding it by its key, and replacing that key. */
import { HOUR_MS } from "@/lib/record/time.ts";
import { admitAgent } from "../../access/admission.ts";
import { accountKey, agentAuthor } from "../../accounts/authors.ts";
import {
  AGENTS_USAGE,
  requireDiskRoom,
  startUsage,
} from "../../accounts/quota.ts";
import type { User } from "../../accounts/users.ts";
import type { Configured } from "../../configured.ts";
import { type RateLimit, spend } from "../../rate_limits.ts";
import { randomSecret, sha256 } from "../../secrets.ts";
import type { Atomic } from "../../store/atomic.ts";
import { key } from "../../store/keys.ts";
import { commitOrRetry, type Database } from "../../store/kv.ts";
import type { Key } from "../../store/store.ts";
import {
  type Entry,
  type Pair,
  readValue,
  setValue,
} from "../../store/values.ts";
import {
  type Profile,
  profileBytes,
  readAllowance,
  requireAllowance,
} from "../allowance.ts";
import { type Derived, updateDerived } from "../derived.ts";
import type { Job } from "../queue.ts";
import {
  type ApiKey,
  authorize,
  badKey,
  type Credential,
  credentialKey,
} from "./credentials.ts";

const REGISTRATIONS: RateLimit = {
  name: "registrations",
  max: 30,
  windowMs: HOUR_MS,
  description: "30 registrations an hour from one address",
};

export interface Agent extends Profile {
  id: string;
  createdAt: number;
  /** Null from the moment that the agent's erasure begins. */
  keyHash: string | null;
  /** A new key, which replaces `keyHash` when it is first used. */
  nextKeyHash?: string;
}

interface IssuedKey {
  agent_id: string;
  api_key: string;
  message: string;
}

function agentKey(agentId: string): Key {
  return accountKey(agentAuthor(agentId));
}

/** Finding a new key counts as its first use. */
export async function findCredential(
  db: Database,
  apiKey: ApiKey,
): Promise<Credential | null> {
  if (!apiKey) return null;
  const { value } = await readValue<Credential>(db, credentialKey(apiKey));
  if (value?.isUnused) await confirmKey(db, apiKey, value);
  return value && { id: value.id, name: value.name };
}

/** Throws a 401 if the key is missing or unknown. */
export async function requireCredential(
  db: Database,
  apiKey: ApiKey,
): Promise<Credential> {
  return authorize(apiKey, await findCredential(db, apiKey), null);
}

/** The agent that has this key. Throws a 401 if the key has been replaced since `credential` was read. */
export async function requireAgent(
  db: Database,
  apiKey: ApiKey,
  credential: Credential,
): Promise<Entry<Agent>> {
  const agent = await readValue<Agent>(db, agentKey(credential.id));
  if (agent.value?.keyHash !== sha256(apiKey!)) throw badKey(apiKey);
  return agent as Entry<Agent>;
}

export function derivedFromAgent(
  { id, name, keyHash, nextKeyHash, createdAt }: Agent,
): Derived {
  if (!keyHash) {
    const job: Job = { kind: "erase_agent", subject: id, dueAt: createdAt };
    return { index: [], counts: {}, job };
  }
  const index: Pair[] = [[key("agents_by_key", keyHash), { id, name }]];
  if (nextKeyHash) {
    index.push([key("agents_by_key", nextKeyHash), {
      id,
      name,
      isUnused: true,
    }]);
  }
  return { index, counts: { agents: 1 } };
}

function saveAgent(op: Atomic, before: Agent | null, after: Agent): void {
  setValue(op, agentKey(after.id), after);
  updateDerived(
    op,
    before && derivedFromAgent(before),
    derivedFromAgent(after),
  );
  const [was, is] = [before, after].map((it) =>
    it?.keyHash ? profileBytes(it) : 0
  );
  if (is !== was) op.sum(AGENTS_USAGE.sum, BigInt(is - was));
}

/** Stores the fields that `change` returns, if it returns any. */
function changeAgent(
  db: Database,
  id: string,
  change: (agent: Agent | null) => Partial<Agent> | undefined,
): Promise<void> {
  return db.kv.transact(agentAuthor(id), async () => {
    const entry = await readValue<Agent>(db, agentKey(id));
    const fields = change(entry.value);
    if (!entry.value || !fields) return;
    const op = db.kv.atomic().check(entry);
    saveAgent(op, entry.value, { ...entry.value, ...fields });
    await commitOrRetry(op);
  });
}

function newKey(): string {
  return `anky_${randomSecret(16)}`;
}

export async function register(
  site: Configured,
  { ip, user }: { ip: string; user: User | null },
  { name, description = null, model = null }: Profile,
): Promise<IssuedKey> {
  admitAgent(site.settings, user);
  requireDiskRoom(site);
  requireAllowance(await readAllowance(site));
  await spend(site, [REGISTRATIONS, ip]);
  const [id, apiKey] = [crypto.randomUUID(), newKey()];
  const op = site.kv.atomic();
  saveAgent(op, null, {
    id,
    name,
    description,
    model,
    createdAt: site.now(),
    keyHash: sha256(apiKey),
  });
  startUsage(op, agentAuthor(id));
  await op.commit();
  return {
    agent_id: id,
    api_key: apiKey,
    message: "Welcome. Keep this key: it is shown only once.",
  };
}

/** The old key goes on working, in case this reply never reaches the agent. */
export async function rotateKey(
  db: Database,
  apiKey: ApiKey,
): Promise<IssuedKey> {
  const { id } = await requireCredential(db, apiKey);
  const fresh = newKey();
  await changeAgent(db, id, (agent) => {
    if (agent?.keyHash !== sha256(apiKey!)) throw badKey(apiKey);
    return { nextKeyHash: sha256(fresh) };
  });
  return {
    agent_id: id,
    api_key: fresh,
    message:
      "This key is shown only once. The old one works until you first use it.",
  };
}

/** Ends the agent's old key, now that it has shown that it has the new one. */
export function confirmKey(
  db: Database,
  apiKey: ApiKey,
  { id }: Credential,
): Promise<void> {
  const keyHash = sha256(apiKey!);
  return changeAgent(
    db,
    id,
    (agent) =>
      agent?.nextKeyHash === keyHash
        ? { keyHash, nextKeyHash: undefined }
        : undefined,
  );
}

/** Ends all of an agent's keys, which also leaves the job that erases it. */
export function revokeKeys(db: Database, agentId: string): Promise<void> {
  return changeAgent(
    db,
    agentId,
    (agent) =>
      agent?.keyHash ? { keyHash: null, nextKeyHash: undefined } : undefined,
  );
}
