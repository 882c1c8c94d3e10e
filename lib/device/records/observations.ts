/** The writer's one line about a run. */
import type { Account } from "@/lib/device/account/account.ts";
import { api } from "@/lib/device/api.ts";
import { getLocal, isOnlyHere, lastObserved, updateLocal } from "./local.ts";
import { sync } from "@/lib/device/outbox.ts";

/** Stores it on the device's copy, to be sent later, or else on the server. */
export async function saveObservation(id: string, text: string): Promise<void> {
  if (!await getLocal(id).catch(() => undefined)) {
    await api("POST", `/api/sessions/${id}/observation`, { body: { text } });
    return;
  }
  await updateLocal([id], ({ status }) => ({
    observation: text,
    hasUnsentObservation: status === "sent",
  }));
  sync();
}

/** The newest one. The server knows best, except of what it has not been sent. */
export async function lastObservation(
  account: Account | null,
): Promise<string | undefined> {
  const newest = await lastObserved(account).catch(() => undefined);
  return newest && isOnlyHere(newest)
    ? newest.observation
    : account?.lastObservation ?? newest?.observation;
}
