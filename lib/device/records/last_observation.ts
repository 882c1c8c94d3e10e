import { type Account, accountAskedAt } from "../state.ts";
import { isOnlyHere, lastObserved } from "./local.ts";

export interface Observed {
  recordId: string;
  line: string;
}

/** The newest observation. The server knows best, except of what it got since it said. */
export async function lastObservation(
  account: Account | null,
): Promise<Observed | undefined> {
  const newest = await lastObserved(account).catch(() => undefined);
  const isNews = newest &&
    (isOnlyHere(newest) || (newest.sentAt ?? -1) >= accountAskedAt.value);
  if (!isNews && account?.lastObservedId) {
    const line = account.lastObservation ??
      await opened(account.encryptedObservation);
    if (line) return { recordId: account.lastObservedId, line };
  }
  return newest && { recordId: newest.summary.id, line: newest.observation! };
}

/** A locked browser shows none. */
async function opened(file?: string): Promise<string | undefined> {
  if (!file) return;
  return await import("../encryption/in_use.ts")
    .then(({ openObservation }) => openObservation(file)).catch(() =>
      undefined
    );
}
