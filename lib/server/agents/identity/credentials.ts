/** An agent's API key. Only its hash is stored. */
import { ApiError } from "../../errors.ts";
import { sha256 } from "../../secrets.ts";
import { key } from "../../store/keys.ts";
import type { Key } from "../../store/store.ts";

/** What is stored under a key's hash: enough of its agent to answer most requests. */
export interface Credential {
  id: string;
  name: string;
  /** The key has not been used yet, so the one that it replaces still works. */
  isUnused?: true;
}

/** The `X-API-Key` of a request, if it has one. */
export type ApiKey = string | null;

/** Where the `Credential` of this API key is stored. */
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
