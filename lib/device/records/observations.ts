/** The writer's one line about a run. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { api, recordPath } from "../api.ts";
import { sync } from "../outbox/sync.ts";
import { account } from "../state.ts";
import { getLocal, putLocal, toLocal, updateLocal } from "./local.ts";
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
