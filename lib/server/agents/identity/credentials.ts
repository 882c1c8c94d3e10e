/** Whose key a request carries. A key is stored only as its hash. */
import { ApiError } from "@/lib/server/errors.ts";
import { sha256 } from "@/lib/server/secrets.ts";
import { key } from "@/lib/server/store/keys.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { readValue } from "@/lib/server/store/values.ts";

/** As much of an agent as its busiest requests need, in one read. */
export interface Credential {
  id: string;
  name: string;
}

/** The `X-API-Key` of a request, if it has one. */
export type ApiKey = string | null;

/** Holds the `Credential` of the agent that has this key. */
export function credentialKey(apiKey: ApiKey): Key {
  return key("agents_by_key", sha256(apiKey ?? ""));
}

function unauthorized(why: string): ApiError {
  return new ApiError(401, "unauthorized", `Unauthorized: ${why}.`);
}

export function badKey(apiKey: ApiKey): ApiError {
  return unauthorized(
    apiKey ? "this API key is unknown here" : "send your key as X-API-Key",
  );
}

/** Throws a 401 unless the key is known and the run, if any, is its agent's. */
export function authorize(
  apiKey: ApiKey,
  credential: Credential | null | undefined,
  run: { agentId: string } | null,
): Credential {
  if (!credential) throw badKey(apiKey);
  if (run && run.agentId !== credential.id) {
    throw unauthorized("this run belongs to another agent");
  }
  return credential;
}

export async function findCredential(
  db: Database,
  apiKey: ApiKey,
): Promise<Credential | null> {
  if (!apiKey) return null;
  return (await readValue<Credential>(db, credentialKey(apiKey))).value;
}

/** Throws a 401 if the key is missing or unknown. */
export async function requireCredential(
  db: Database,
  apiKey: ApiKey,
): Promise<Credential> {
  return authorize(apiKey, await findCredential(db, apiKey), null);
}
