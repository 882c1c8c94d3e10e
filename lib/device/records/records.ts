/** One record, wherever it is: in the account, on the device, or both. */
import { MAX_MODEL_SECONDS } from "@/lib/record/time.ts";
import type { AnnotatedRecord, ModelReflection } from "@/lib/record/record.ts";
import { api, type ApiError, isGone, recordPath } from "../api.ts";
import { followEncryption } from "../encryption/follow.ts";
import { decryptToShow } from "../encryption/reading.ts";
import { addChanges, type Change } from "../outbox/changes.ts";
import { sendChange } from "../outbox/send_changes.ts";
import { sync } from "../outbox/sync.ts";
import { leaveGuestPiece } from "../pieces/names.ts";
import { account, loadState, unsent } from "../state.ts";
import {
  type Author,
  deleteLocal,
  getLocal,
  isOnlyHere,
  isVisibleTo,
  openLocal,
  updateLocal,
} from "./local.ts";

/** The account's record, falling back to the device's copy. Decrypted, or it throws. */
export async function loadRecord(
  id: string,
  account: Author | null,
): Promise<AnnotatedRecord | undefined> {
  const record = await findRecord(id, account);
  return record && decryptToShow(record);
}

async function findRecord(
  id: string,
  account: Author | null,
): Promise<AnnotatedRecord | undefined> {
  const [found] = await Promise.all([getLocal(id), loadState()]);
  const local = found && isVisibleTo(found, account) ? found : undefined;
  if (!account || (local && isOnlyHere(local))) {
    return local && openLocal(local);
  }
  if (deletedIds().has(id)) return undefined;
  try {
    return await api("GET", recordPath(id), { userId: account.id });
  } catch (thrown) {
    const error = thrown as ApiError;
    if (isGone(error)) return void (local && await deleteLocal([id]));
    if (local && error.status !== 401) return openLocal(local);
    throw error;
  }
}

/** The records that were deleted here, and that the server may still list. */
export function deletedIds(): Set<string> {
  const { changes } = unsent.value;
  return new Set(
    changes.flatMap((one) => "recordId" in one ? one.recordId : []),
  );
}

/** Lets a record that was kept on this device only go to its account after all. */
export async function sendAfterAll(id: string): Promise<void> {
  await updateLocal(
    [id],
    ({ status }) => status === "device-only" ? { status: "unsent" } : {},
  );
  await sync();
}

/** Deletes a record everywhere. One that is in the account needs the server. */
export async function deleteRecord(
  id: string,
  account: Author | null,
): Promise<void> {
  const local = await getLocal(id);
  const deletion: Change = { kind: "deletion", recordId: id };
  if (account && local?.status === "unsent") {
    // It may have arrived all the same: its answer lost, or imported twice.
    await addChanges(account.id, [deletion]);
  } else if (
    account && local?.status !== "refused" && local?.status !== "device-only"
  ) {
    await sendChange(deletion, account);
  }
  if (local) await deleteLocal([id]);
  if (local?.owner === null) {
    await leaveGuestPiece(local.summary).catch(() => {}); // The record is gone.
  }
}

/** The server gives up on a model first, so that its answer is never thrown away. */
const MODEL_TIMEOUT_MS = (MAX_MODEL_SECONDS + 30) * 1000;

/** Sends the record's text to the owner's model. The server may be unable to read its own copy. */
export async function askModel(
  { id, text, intention, rhythm }: AnnotatedRecord,
): Promise<ModelReflection> {
  const body = account.value?.encryption && { text, intention, rhythm };
  const { reflection } = await api<{ reflection: ModelReflection }>(
    "POST",
    `${recordPath(id)}/reflection`,
    {
      body,
      userId: account.value?.id,
      signal: AbortSignal.timeout(MODEL_TIMEOUT_MS),
    },
  );
  await updateLocal([id], () => ({ reflection })).catch(() => {});
  await followEncryption();
  return reflection;
}
