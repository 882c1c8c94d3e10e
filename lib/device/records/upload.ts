/** Sends records to their owner's account, within the API's limits. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { api, type ApiError } from "@/lib/device/api.ts";

/** The server's answer for one record: 201 is new, and 200 was there already. */
export interface UploadResult {
  id: string;
  status: number;
  error?: string;
  code?: string;
}

const BATCH_RECORDS = 100;
/** The API takes 4 MB, and a character is at most three bytes of UTF-8. */
const BATCH_CHARACTERS = 1_300_000;
/** The statuses that object to what was sent. */
const OBJECTIONS = [400, 409, 413, 422];

/** Sends a run that has just ended. */
export async function uploadOne(
  record: AnnotatedRecord,
  userId: string,
): Promise<UploadResult> {
  const { observation, reflection: _, ...body } = record;
  if (observation) return (await uploadBatch([record], userId))[0];
  return await api("POST", "/api/session", { body, userId }).then(
    () => ({ id: record.id, status: 201 }),
    (error) => resultOf(record, error),
  );
}

/** Sends a backlog or an import, and yields the answers batch by batch. */
export async function* uploadMany(
  records: AsyncIterable<AnnotatedRecord> | Iterable<AnnotatedRecord>,
  userId: string,
): AsyncGenerator<UploadResult[]> {
  let batch: AnnotatedRecord[] = [];
  let characters = 0;
  for await (const record of records) {
    const size = JSON.stringify(record).length;
    const isFull = batch.length === BATCH_RECORDS ||
      characters + size > BATCH_CHARACTERS;
    if (isFull && batch.length > 0) {
      yield await uploadBatch(batch, userId);
      [batch, characters] = [[], 0];
    }
    batch.push(record);
    characters += size;
  }
  if (batch.length > 0) yield await uploadBatch(batch, userId);
}

/** Whether the server will never take this record, however often it is sent. */
export function isRefusal(
  { status, code }: { status: number; code?: string },
): boolean {
  // A bad answer is a proxy's or a portal's, and the server has not judged.
  return OBJECTIONS.includes(status) && code !== "wrong_account" &&
    code !== "bad_answer";
}

async function uploadBatch(
  sessions: AnnotatedRecord[],
  userId: string,
): Promise<UploadResult[]> {
  try {
    return (await api<{ results: UploadResult[] }>("POST", "/api/sessions", {
      body: { sessions },
      userId,
    })).results;
  } catch (thrown) {
    const error = thrown as ApiError;
    if (sessions.length === 1) return [resultOf(sessions[0], error)];
    if (error.status !== 413) throw error;
    // A proxy may take less than the API does.
    const half = sessions.length >> 1;
    return [
      ...await uploadBatch(sessions.slice(0, half), userId),
      ...await uploadBatch(sessions.slice(half), userId),
    ];
  }
}

/** An objection to a request that held one record is that record's alone. */
function resultOf({ id }: AnnotatedRecord, error: ApiError): UploadResult {
  const { status, message, code } = error;
  if (!OBJECTIONS.includes(status) || code === "wrong_account") throw error;
  return { id, status, error: message, code };
}
