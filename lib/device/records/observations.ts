/** The writer's one line about a run. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { api, recordPath } from "../api.ts";
import { sync } from "../outbox/sync.ts";
import { type Account, account, accountAskedAt } from "../state.ts";
import {
  getLocal,
  isOnlyHere,
  lastObserved,
  putLocal,
  toLocal,
  updateLocal,
} from "./local.ts";
import { observationBody } from "../encryption/sending.ts";

/** Stores it with the record, which is copied to the device if it is not there. */
export async function storeObservation(
  record: AnnotatedRecord,
  observation: string,
): Promise<void> {
  if (await getLocal(record.id)) {
    return updateLocal([record.id], ({ status }) => ({
      observation,
      hasUnsentObservation: status === "sent",
    }));
  }
  if (!account.value) throw new Error("This device does not hold the record.");
  const copy = toLocal({ ...record, observation }, account.value, "sent");
  await putLocal({ ...copy, hasUnsentObservation: true });
}

/** Stores and sends it. A browser that will store nothing sends it at once. */
export async function saveObservation(
  record: AnnotatedRecord,
  text: string,
): Promise<void> {
  await storeObservation(record, text).catch(async (error) => {
    const author = account.value;
    if (!author) throw error;
    const path = `${recordPath(record.id)}/observation`;
    const body = await observationBody(text, author);
    return api("POST", path, { body, userId: author.id });
  });
  sync();
}

/** The newest one. The server knows best, except of what it got since it said. */
export async function lastObservation(
  account: Account | null,
): Promise<string | undefined> {
  const newest = await lastObserved(account).catch(() => undefined);
  const isNews = newest &&
    (isOnlyHere(newest) || (newest.sentAt ?? -1) >= accountAskedAt.value);
  if (isNews) return newest.observation;
  return account?.lastObservation ??
    await opened(account?.encryptedObservation) ??
    newest?.observation;
}

/** A locked browser shows none. */
async function opened(file?: string): Promise<string | undefined> {
  if (!file) return;
  return await import("../encryption/reading.ts")
    .then(({ decrypt }) => decrypt([file]))
    .then(({ observation }) => observation || undefined, () => undefined);
}
