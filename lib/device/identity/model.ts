import type { AnnotatedRecord, ModelReflection } from "@/lib/record/record.ts";
import { MAX_MODEL_SECONDS } from "@/lib/record/time.ts";
import { api, recordPath } from "../platform/api.ts";
import type { Account } from "../replica/signals.ts";
import { refresh } from "./refresh.ts";

/** The server gives up on a model first, so that its answer is never thrown away. */
const MODEL_TIMEOUT_MS = (MAX_MODEL_SECONDS + 30) * 1000;

/** Asks the owner's model about a record. The feed brings the answer to the replica. */
export async function askModel(
  { id, text, intention, rhythm }: AnnotatedRecord,
  account: Account,
): Promise<ModelReflection> {
  const { reflection } = await api<{ reflection: ModelReflection }>(
    "POST",
    `${recordPath(id)}/reflection`,
    {
      // The server cannot read its own copy of an encrypted record.
      body: account.encryption && { text, intention, rhythm },
      userId: account.id,
      signal: AbortSignal.timeout(MODEL_TIMEOUT_MS),
    },
  );
  refresh();
  return reflection;
}
