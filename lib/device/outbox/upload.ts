/** Sends records to their author's account, and notes each answer here. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { api, type ApiError, isRefusal } from "../api.ts";
import {
  type Author,
  authorOf,
  observationOf,
  updateLocal,
} from "../records/local.ts";
import { loadAge, sendingKey } from "../encryption/sending.ts";

/** The server's answer for one record: 201 is new, and 200 was there already. */
export interface UploadResult {
  id: string;
  status: number;
  error?: string;
  code?: string;
}

type Post = (
  records: AnnotatedRecord[],
  userId: string,
) => Promise<UploadResult[]>;

/** A record as the device has it, and as it travels. */
interface Outgoing {
  record: AnnotatedRecord;
  sent: AnnotatedRecord;
}

const BATCH_RECORDS = 100;
/** The API takes 4 MB, and a character is at most three bytes of UTF-8. */
const BATCH_CHARACTERS = 1_300_000;
const TOO_LARGE = 413;
const NO_ROOM = 507;

const postBatch: Post = async (sessions, userId) =>
  (await api<{ results: UploadResult[] }>("POST", "/api/sessions", {
    body: { sessions },
    userId,
  })).results;

/** For a run that has just ended. */
export const postRun: Post = async ([record], userId) => {
  if (observationOf(record)) return postBatch([record], userId);
  await api("POST", "/api/session", { body: record, userId });
  return [{ id: record.id, status: 201 }];
};

/** Sends records within the API's limits, and yields the answers batch by batch. */
export async function* uploadMany(
  records: AsyncIterable<AnnotatedRecord> | Iterable<AnnotatedRecord>,
  author: Author,
  post = postBatch,
): AsyncGenerator<UploadResult[]> {
  let batch: Outgoing[] = [];
  let characters = 0;
  for await (const record of records) {
    const recipient = await sendingKey(author);
    const sent = recipient
      ? await (await loadAge()).encryptRecord(record, recipient)
      : record;
    const size = JSON.stringify(sent).length;
    const isFull = batch.length === BATCH_RECORDS ||
      characters + size > BATCH_CHARACTERS;
    if (isFull && batch.length > 0) {
      yield await upload(batch, author, post);
      [batch, characters] = [[], 0];
    }
    batch.push({ record, sent });
    characters += size;
  }
  if (batch.length > 0) yield await upload(batch, author, post);
}

async function upload(
  batch: Outgoing[],
  author: Author,
  post: Post,
): Promise<UploadResult[]> {
  let results: UploadResult[];
  try {
    results = await post(batch.map(({ sent }) => sent), author.id);
  } catch (thrown) {
    const { status, code, message: error } = thrown as ApiError;
    if (status === TOO_LARGE && batch.length > 1) {
      // A proxy may take less than the API does.
      const half = batch.length >> 1;
      return [
        ...await upload(batch.slice(0, half), author, post),
        ...await upload(batch.slice(half), author, post),
      ];
    }
    const isOwnFault = batch.length === 1 &&
      (status === TOO_LARGE || isRefusal({ status, code }));
    if (!isOwnFault && status !== NO_ROOM) throw thrown;
    results = batch.map(({ record: { id } }) => ({ id, status, error, code }));
  }
  // If this fails the records are only sent again, and still arrive once.
  await noteResults(batch.map(({ record }) => record), results, author).catch(
    () => {},
  );
  return results;
}

function noteResults(
  batch: AnnotatedRecord[],
  results: UploadResult[],
  author: Author,
): Promise<void> {
  const ids = batch.map(({ id }) => id);
  return updateLocal(ids, (local) => {
    const { summary, owner, status } = local;
    const observation = observationOf(local);
    const at = ids.indexOf(summary.id);
    const result = results[at];
    if (owner && (owner.id !== author.id || status === "sent")) return {};
    if (result.status < 300) {
      // The server may lack an observation that was written in the meantime.
      const hasObservation = observation === undefined ||
        (result.status === 201 && observation === observationOf(batch[at]));
      return {
        // A guest's copy of an imported record is the account's from here on.
        owner: authorOf(author),
        status: "sent",
        sentAt: Date.now(),
        refusal: undefined,
        hasUnsentObservation: !hasObservation,
      };
    }
    if (!owner) return {};
    if (isRefusal(result)) return { status: "refused", refusal: result.error };
    return result.status === NO_ROOM ? { refusal: result.error } : {};
  });
}
