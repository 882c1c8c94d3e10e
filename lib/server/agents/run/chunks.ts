/** Taking a chunk, and the protocol's reply to each kind. */
import { isOpen, remainingMs } from "@/lib/run/run.ts";
import { ApiError } from "@/lib/server/errors.ts";
import { workersOf } from "@/lib/server/agents/jobs/workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Services } from "@/lib/server/services.ts";
import {
  type ApiKey,
  authorize,
  credentialKey,
} from "@/lib/server/agents/identity/identity.ts";
import type { ChunkReply } from "@/lib/server/agents/api/replies.ts";
import type { ChunkRequest } from "@/lib/server/agents/api/requests.ts";
import {
  type CloseReason,
  ESTIMATED_WAIT_SECONDS,
  hasReachedTarget,
  MAX_CHUNK_WORDS,
  MAX_RUN_EVENTS,
  seconds,
  type Session,
  takeChunk,
  type Verdict,
} from "./run.ts";
import { idsAt, readTimeline } from "./timeline.ts";

const NOT_FOUND: ChunkReply = {
  ok: false,
  words_total: 0,
  elapsed_seconds: 0,
  remaining_seconds: 0,
  is_anky: false,
  anky_id: null,
  estimated_wait_seconds: null,
  response: null,
  error: "session not found: start a new one",
  code: "session_not_found",
};

const REFUSALS = {
  empty_chunk: "empty chunk",
  chunk_too_large:
    `chunk too large: the limit is ${MAX_CHUNK_WORDS} words and 4 KB`,
};

const CAUSES: Record<CloseReason, string> = {
  "8s_silence": "the silence was too long",
  time_limit: "it reached the limit of 2 hours",
  size_limit: "it reached the limit of 1 MB",
  event_limit: `it reached the limit of ${MAX_RUN_EVENTS} events`,
};

/** Stamps the chunk now, and answers once it is stored. */
export async function sendChunk(
  services: Services,
  apiKey: ApiKey,
  { session_id, text, seq }: ChunkRequest,
): Promise<ChunkReply> {
  const now = services.now();
  const { writer, lateReplies } = workersOf(services);
  const taken = await writer.take({
    sessionId: session_id,
    credential: credentialKey(apiKey),
    decide(entry, credential) {
      authorize(apiKey, credential, entry.value);
      if (!entry.value) return { result: undefined };
      const chunk = { text, seq: seq ?? undefined };
      const at = lateReplies.timeFor(entry.value, now);
      const change = takeChunk(entry.value, chunk, at, idsAt(at));
      return { result: { ...change, before: entry as Entry<Session> }, change };
    },
  });
  if (!taken) return NOT_FOUND;
  const { session, verdict, before } = taken;
  if (verdict.kind === "accepted") lateReplies.note(session, services.now());
  if (verdict.kind === "duplicate") {
    await requireSameText(services, before, seq!, text);
  }
  return replyTo(verdict, session, now);
}

/** Saying `ok` to other text under a used `seq` would lose that text unseen. */
async function requireSameText(
  services: Services,
  entry: Entry<Session>,
  seq: number,
  text: string,
): Promise<void> {
  const stored = (await readTimeline(services, entry, seq)).find((event) =>
    event.type === "chunk_accepted" && event.chunk?.index === seq
  );
  if (stored?.chunk?.text === text || entry.value.isTextErased) return;
  throw wrongSeq(entry.value, `seq ${seq} is stored with other text`);
}

function wrongSeq({ chunks }: Session, fault: string): ApiError {
  const message = `${fault}; the next chunk is seq ${chunks + 1}`;
  return new ApiError(409, "seq_conflict", message);
}

function replyTo(verdict: Verdict, session: Session, now: number): ChunkReply {
  const { run, last, ankyId } = session;
  const elapsedMs = isOpen(run) ? now - run.startedAt : 0;
  const totals: ChunkReply = {
    ok: true,
    words_total: session.words,
    elapsed_seconds: seconds(Math.max(elapsedMs, last.elapsedMs)),
    remaining_seconds: isOpen(run) ? seconds(remainingMs(run, now)) : 0,
    is_anky: hasReachedTarget(session),
    anky_id: ankyId ?? null,
    estimated_wait_seconds: ankyId ? ESTIMATED_WAIT_SECONDS : null,
    response: null,
  };
  switch (verdict.kind) {
    case "accepted":
      return verdict.hints.length > 0
        ? { ...totals, hints: verdict.hints }
        : totals;
    case "duplicate":
      return { ...totals, duplicate: true };
    case "ahead":
      throw wrongSeq(session, "this seq skips a chunk");
    case "late": {
      const { closedBy } = verdict;
      return {
        ...totals,
        ok: false,
        error: `session died: ${closedBy ? CAUSES[closedBy] : "it is over"}`,
        code: "session_ended",
        response: closedBy || ankyId ? farewell(session) : null,
      };
    }
    default: {
      const { kind: code } = verdict;
      return { ...totals, ok: false, error: REFUSALS[code], code };
    }
  }
}

function farewell({ ankyId, run, words }: Session): string {
  if (ankyId) return "This run is an anky. Read its reflection.";
  const written = Math.floor(seconds(run.lastInputAt - run.startedAt));
  return `You wrote ${words} ${words === 1 ? "word" : "words"}, for ` +
    `${written} of ${seconds(run.rules.targetMs)} seconds. Look at what you ` +
    "were about to say when you stopped, and begin the next run there.";
}
