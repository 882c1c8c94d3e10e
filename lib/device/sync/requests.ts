/** The requests that operations become. Each is harmless if it arrives twice. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import {
  api,
  ApiError,
  BULK_TIMEOUT_MS,
  isLoginGone,
  recordPath,
} from "../platform/api.ts";
import { recordOf } from "../replica/rows.ts";
import type {
  Choices,
  NameRow,
  Operation,
  RecordRow,
  Tombstone,
} from "../replica/schema.ts";

/** An operation, with the one thing that its kind sends. */
export interface Outgoing {
  operation: Operation;
  row?: RecordRow;
  name?: NameRow;
  tombstone?: Tombstone;
  choices?: Choices;
}

/** The server's last word on one operation. */
export interface Answer {
  status: number;
  error?: string;
  code?: string;
}

/** The API takes 4 MB, and a character is at most three bytes of UTF-8. */
const BATCH_CHARACTERS = 1_300_000;
const TOO_LARGE = 413;
/** Statuses with which a proxy refuses for good, so trying again is useless. */
const PROXY_REFUSALS = [402, 403, TOO_LARGE];
const REFUSALS = [...PROXY_REFUSALS, 400, 404, 409, 410, 422, 507];

/**
 * Sends the first operation, or as many records as fit in one request, and
 * returns an answer for each. Throws if the failure is worth trying again.
 */
export async function send(all: Outgoing[], userId: string): Promise<Answer[]> {
  if (all[0].operation.kind === "record") {
    return uploadRecords(
      firstThatFit(all.map((one) => recordOf(one.row!))),
      userId,
    );
  }
  return [
    await request(all[0], userId).then(() => ({ status: 200 }), answerOf),
  ];
}

function request(outgoing: Outgoing, userId: string): Promise<unknown> {
  const { operation: { kind, id, weapon, nonce }, row, name } = outgoing;
  if (kind === "deletion") {
    const path = `${recordPath(id)}?generation=${
      outgoing.tombstone!.generation
    }`;
    return api("DELETE", path, { userId });
  }
  if (kind === "observation") {
    const { observation = "", encrypted_observation, observed_at } = row!;
    const body = {
      text: observation,
      encrypted: encrypted_observation,
      observed_at,
    };
    return api("POST", `${recordPath(id)}/observation`, { userId, body });
  }
  if (kind === "piece") {
    const { title, encrypted_title, goal_words, named_at } = name!;
    const { goal_date = null, is_fiction = false } = name!;
    const body = {
      title,
      encrypted_title,
      goal_words,
      goal_date,
      is_fiction,
      named_at,
    };
    return api("PUT", `/api/pieces/${encodeURIComponent(id)}`, {
      userId,
      body,
    });
  }
  if (kind === "day-end") {
    const { dayEndsAt, dailyGoal: goal } = outgoing.choices!;
    const body = id === "goal"
      ? { daily_goal_words: goal?.words, daily_goal_set_at: goal?.setAt }
      : { day_ends_at: dayEndsAt };
    return api("PUT", "/api/me", { userId, body });
  }
  return weapon!.isRemoved
    ? api("POST", "/api/weapons/remove", { userId, body: weapon })
    : api("PUT", "/api/weapon", { userId, body: weapon, saveId: nonce });
}

function firstThatFit(records: AnnotatedRecord[]): AnnotatedRecord[] {
  let characters = 0;
  return records.filter((record, i) =>
    (characters += JSON.stringify(record).length) <= BATCH_CHARACTERS || i === 0
  );
}

export async function uploadRecords(
  sessions: AnnotatedRecord[],
  userId: string,
): Promise<Answer[]> {
  try {
    const { results } = await api<{ results: Answer[] }>(
      "POST",
      "/api/sessions",
      {
        userId,
        body: { sessions },
        signal: sessions.length > 1
          ? AbortSignal.timeout(BULK_TIMEOUT_MS)
          : undefined,
      },
    );
    const passing = results.find((one) => one.status >= 300 && !isFinal(one));
    if (!passing) return results;
    throw new ApiError(passing.error!, passing.status, passing.code!);
  } catch (error) {
    const answer = answerOf(error as ApiError);
    // A proxy may take less than the API does, or object to one record.
    const half = sessions.length >> 1;
    return half > 0 ? uploadRecords(sessions.slice(0, half), userId) : [answer];
  }
}

function answerOf(error: ApiError): Answer {
  if (!isFinal(error)) throw error;
  return { status: error.status, code: error.code, error: error.message };
}

function isFinal({ status, code }: Answer): boolean {
  // An answer that is not the API's comes from a proxy, or from a hotel's portal.
  const refusals = code === "bad_answer" ? PROXY_REFUSALS : REFUSALS;
  return refusals.includes(status) && !isLoginGone({ code });
}
