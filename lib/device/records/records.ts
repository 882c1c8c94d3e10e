/** One record, wherever it is: in the account, on the device, or both. */
import type { AnnotatedRecord, ModelReflection } from "@/lib/record/record.ts";
import { api, type ApiError } from "@/lib/device/api.ts";
import {
  type Author,
  deleteLocal,
  getLocal,
  isOnlyHere,
  isVisibleTo,
  openLocal,
  updateLocal,
} from "./local.ts";
import { withSyncPaused } from "@/lib/device/outbox.ts";

const pathOf = (id: string): string =>
  `/api/sessions/${encodeURIComponent(id)}`;

/** The account's record, falling back to the device's copy. */
export async function loadRecord(
  id: string,
  account: Author | null,
): Promise<AnnotatedRecord | undefined> {
  const found = await getLocal(id).catch(() => undefined);
  const kept = found && isVisibleTo(found, account) ? found : undefined;
  if (!account || (kept && isOnlyHere(kept))) return kept && openLocal(kept);
  try {
    return await api<AnnotatedRecord>("GET", pathOf(id), {
      userId: account.id,
    });
  } catch (error) {
    if ((error as ApiError).status !== 404) {
      if (kept) return openLocal(kept);
      throw error;
    }
    // It was deleted from another device.
    if (kept) await deleteLocal([id]);
    return undefined;
  }
}

/** Deletes a record everywhere, or, if the server cannot be told, nowhere. */
export function deleteRecord(
  id: string,
  account: Author | null,
): Promise<void> {
  return withSyncPaused(async () => {
    const kept = await getLocal(id).catch(() => undefined);
    // An unsent record may be there too: its answer lost, or imported twice.
    if (!kept || ((kept.owner || account) && kept.status !== "refused")) {
      // Named, or another account's 404 would pass for a deletion.
      const userId = account?.id;
      await api("DELETE", pathOf(id), { userId }).catch((error: ApiError) => {
        const isNeverSent = kept?.status === "unsent" && error.status === 0;
        if (error.status !== 404 && !isNeverSent) throw error;
      });
    }
    if (kept) await deleteLocal([id]);
  });
}

/** A model may think for longer than other requests are given. */
const MODEL_TIMEOUT_MS = 180_000;

/** Sends the record's text to the owner's model. */
export async function askModel(id: string): Promise<ModelReflection> {
  const { reflection } = await api<{ reflection: ModelReflection }>(
    "POST",
    `${pathOf(id)}/reflection`,
    { signal: AbortSignal.timeout(MODEL_TIMEOUT_MS) },
  );
  await updateLocal([id], () => ({ reflection })).catch(() => {});
  return reflection;
}
