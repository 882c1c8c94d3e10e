/** Sends an author's deletions, records, observations and names, in that order. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import {
  api,
  type ApiError,
  isGone,
  isRefusal,
  messageOf,
  recordPath,
} from "../api.ts";
import { observationBody } from "../encryption/sending.ts";
import {
  type Author,
  authorOf,
  deleteLocal,
  idsOf,
  listLocal,
  type LocalRecord,
  observationOf,
  openLocal,
  updateLocal,
} from "../records/local.ts";
import { sendChanges } from "./send_changes.ts";
import { postRun, uploadMany } from "./upload.ts";

export async function sendRecords(author: Author): Promise<void> {
  // First: a deletion makes room, and its record may have been imported again.
  await sendChanges(author, "deletion");
  const all = await listLocal("account");
  await releaseStranded(all, author);
  const unsent = all.reverse().filter(({ owner, status }) =>
    owner?.id === author.id && status === "unsent"
  );
  const post = unsent.length === 1 ? postRun : undefined;
  let delay: string | undefined;
  for await (const results of uploadMany(readable(unsent), author, post)) {
    delay ??= results.find((one) => one.status >= 300 && !isRefusal(one))
      ?.error;
  }
  for (const local of await listLocal("account")) {
    if (local.owner?.id === author.id && local.hasUnsentObservation) {
      await sendObservation(local, author);
    }
  }
  await sendChanges(author, "piece");
  if (delay) throw new Error(delay);
}

/**
 * An address with a new id has signed up again, so its old account will never
 * return for its unsent records. They become a guest's, and are offered anew.
 * One that is kept on this device only stays so, and stays hidden from guests.
 */
function releaseStranded(all: LocalRecord[], author: Author): Promise<void> {
  const stranded = all.filter(({ owner, status }) =>
    owner?.email === author.email && owner.id !== author.id && status !== "sent"
  );
  return updateLocal(
    idsOf(stranded),
    ({ status }) =>
      status === "device-only"
        ? { owner: authorOf(author) }
        : { owner: null, status: "unsent", refusal: undefined },
  );
}

/** A damaged copy is set aside, so that it holds up no other. */
async function* readable(all: LocalRecord[]): AsyncGenerator<AnnotatedRecord> {
  for (const local of all) {
    const record = await openLocal(local).catch(async (error) => {
      // Anything else means that the codec did not load, which will pass.
      if (error.name !== "CodecError") throw error;
      const refusal = `The copy on this device is damaged: ${messageOf(error)}`;
      await updateLocal(idsOf([local]), () => ({ status: "refused", refusal }));
    });
    if (record) yield record;
  }
}

async function sendObservation(
  local: LocalRecord,
  author: Author,
): Promise<void> {
  const { summary: { id }, observation, encrypted_observation } = local;
  const body = observation === undefined && encrypted_observation
    ? { text: "", encrypted: encrypted_observation }
    : await observationBody(observation ?? "", author);
  try {
    await api("POST", `${recordPath(id)}/observation`, {
      body,
      userId: author.id,
    });
  } catch (error) {
    if (isGone(error as ApiError)) return deleteLocal([id]);
    if (!isRefusal(error as ApiError)) throw error;
  }
  await updateLocal([id], (now) => ({
    hasUnsentObservation: observationOf(now) !== observationOf(local),
    sentAt: Date.now(),
  }));
}
