/** What may happen to a stored record: notes beside it, and deletion. */
import type { ModelReflection } from "@/lib/record/record.ts";
import { checkAccount } from "../accounts/users.ts";
import { addCounts } from "../counters.ts";
import { type ApiError, notFound } from "../errors.ts";
import {
  claimAttachments,
  deleteAttachments,
  stageAttachments,
} from "@/lib/server/store/attachments.ts";
import { commitOrRetry } from "@/lib/server/store/kv.ts";
import { type Entry, setValue } from "@/lib/server/store/values.ts";
import type { Store } from "../services.ts";
import {
  findHead,
  type Head,
  headCounts,
  idKey,
  observationKey,
  packJson,
} from "./heads.ts";
import { untallyRecord } from "./tallies.ts";

export function noSuchRecord(): ApiError {
  return notFound("Not found: there is no such record.");
}

/** Commits what `change` adds to `op`. Throws a 404 if there is no such record. */
function changeRecord(
  store: Store,
  owner: string,
  id: string,
  change: (op: Deno.AtomicOperation, head: Entry<Head>) => void | Promise<void>,
): Promise<void> {
  return store.kv.transact(owner, async () => {
    const head = await findHead(store, owner, id);
    if (!head) throw noSuchRecord();
    const op = store.kv.atomic().check(head);
    await checkAccount(store, op, owner);
    await change(op, head);
    await commitOrRetry(op);
  });
}

/** Replaces the writer's line. An empty one removes it. */
export function saveObservation(
  store: Store,
  owner: string,
  id: string,
  text: string,
): Promise<void> {
  return changeRecord(store, owner, id, (op, head) => {
    const value = { ...head.value, observation: text || undefined };
    setValue(op, head.key, value, head);
    const indexKey = observationKey(owner, value.summary);
    if (text) setValue(op, indexKey, text);
    else op.delete(indexKey);
  });
}

/** Replaces the model's reflection, which `getRecord` then includes. */
export function saveReflection(
  store: Store,
  owner: string,
  id: string,
  reflection: ModelReflection,
): Promise<void> {
  return changeRecord(store, owner, id, async (op, head) => {
    const staged = await stageAttachments(store, owner, {
      reflection: packJson(reflection),
    });
    const { reflection: earlier, ...kept } = head.attachments;
    if (earlier) deleteAttachments(op, { earlier });
    claimAttachments(op, staged);
    setValue(op, head.key, head.value, {
      attachments: { ...kept, ...staged.attachments },
    });
  });
}

export function deleteRecord(
  store: Store,
  owner: string,
  id: string,
): Promise<void> {
  return changeRecord(store, owner, id, (op, head) => {
    op.delete(head.key).delete(idKey(owner, id))
      .delete(observationKey(owner, head.value.summary));
    deleteAttachments(op, head.attachments);
    addCounts(op, headCounts([head]), -1);
    return untallyRecord(store, op, owner, head.value.summary);
  });
}
