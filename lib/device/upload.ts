/** Sends records to their owner's account, within the API's limits. */
import type { AnnotatedRecord } from "@/lib/range/record.ts";
import { api, ApiError } from "./api.ts";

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

/** Sends a run that has just ended. */
export async function uploadOne(
  record: AnnotatedRecord,
  userId: string,
): Promise<UploadResult> {
  const { observation, reflection: _, ...body } = record;
  if (observation) return (await uploadBatch([record], userId))[0];
  return await refusalOr(record.id, async () => {
    await api("POST", "/api/session", { body, userId });
    return { id: record.id, status: 201 };
  });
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
  return [400, 409, 413, 422].includes(status) && code !== "wrong_account";
}

async function uploadBatch(
  sessions: AnnotatedRecord[],
  userId: string,
): Promise<UploadResult[]> {
  const send = async (): Promise<UploadResult[]> =>
    (await api<{ results: UploadResult[] }>("POST", "/api/sessions", {
      body: { sessions },
      userId,
    })).results;
  // An oversized record travels alone, so a refusal of its request is its own.
  if (sessions.length > 1) return await send();
  return [await refusalOr(sessions[0].id, async () => (await send())[0])];
}

async function refusalOr(
  id: string,
  send: () => Promise<UploadResult>,
): Promise<UploadResult> {
  try {
    return await send();
  } catch (error) {
    if (!(error instanceof ApiError && isRefusal(error))) throw error;
    return { id, status: error.status, error: error.message, code: error.code };
  }
}
