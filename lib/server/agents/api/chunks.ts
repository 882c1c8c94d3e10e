/** Taking a chunk, and the protocol's reply to each kind. */
import { plural } from "@/lib/record/numbers.ts";
import { ApiError } from "../../errors.ts";
import type { Entry } from "../../store/values.ts";
import {
  type ApiKey,
  authorize,
  type Credential,
  credentialKey,
} from "../identity/credentials.ts";
import { confirmKey } from "../identity/identity.ts";
import type { AgentServices } from "../jobs/workers.ts";
import {
  elapsedMs,
  hasReachedTarget,
  isOpen,
  rulesOf,
  writtenMs,
} from "../run/clock.ts";
import {
  type AgentRun,
  ESTIMATED_WAIT_SECONDS,
  MAX_CHUNK_WORDS,
  MAX_RUN_EVENTS,
  seconds,
} from "../run/run.ts";
import { type CloseReason, takeChunk, type Verdict } from "../run/steps.ts";
import { readTimeline } from "../run/timeline.ts";
import type { ChunkReply } from "./replies.ts";
import type { ChunkRequest } from "./requests.ts";
import { reportSeat, withSeatCounted } from "./seat.ts";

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
  storage_limit: "the storage that this site's agents share is used up",
  event_limit: `it reached the limit of ${MAX_RUN_EVENTS} events`,
};

interface Outcome {
  agent: Credential;
  /** Absent if there is no such run. */
  verdict?: Verdict;
  reachesTarget?: boolean;
}

/** The chunk counts as sent now, however long it waits to be stored. */
export async function sendChunk(
  services: AgentServices,
  apiKey: ApiKey,
  { session_id, text, seq }: ChunkRequest,
): Promise<ChunkReply> {
  const now = services.now();
  const { writer, endings } = services.workers;
  const { result, entry } = await writer.take<Outcome>({
    runId: session_id,
    credential: credentialKey(apiKey),
    mayUseCache: true,
    decide(run, credential) {
      const agent = authorize(apiKey, credential, run);
      if (!run) return { result: { agent } };
      const chunk = { text, seq: seq ?? undefined };
      const change = takeChunk(run, chunk, now, writer.isStorageFull);
      change.run = withSeatCounted(run, change.run, now);
      const { verdict } = change;
      const reachesTarget = !hasReachedTarget(run) &&
        hasReachedTarget(change.run);
      return {
        result: { agent, verdict, reachesTarget },
        change,
        isAgentWaiting: verdict.kind === "accepted",
      };
    },
  });
  const { agent, verdict, reachesTarget } = result;
  if (agent.isUnused) await confirmKey(services, apiKey, agent);
  const run = entry.value;
  if (!run || !verdict) return NOT_FOUND;
  if (reachesTarget) endings.draft({ ...entry, value: run });
  if (run.seat && verdict.kind === "accepted") {
    services.workers.track(reportSeat(services, run));
  }
  if (verdict.kind === "duplicate") {
    await requireSameText(services, { ...entry, value: run }, seq!, text);
  }
  return replyTo(verdict, run, now);
}

/** A used `seq` with different text is an error: an `ok` would silently drop that text. */
async function requireSameText(
  services: AgentServices,
  entry: Entry<AgentRun>,
  seq: number,
  text: string,
): Promise<void> {
  const stored = (await readTimeline(services, entry)).find((event) =>
    event.type === "chunk_accepted" && event.chunk?.index === seq
  );
  if (stored?.chunk?.text === text || entry.value.isTextErased) return;
  throw wrongSeq(entry.value, `seq ${seq} is stored with other text`);
}

function wrongSeq({ chunks }: AgentRun, fault: string): ApiError {
  const message = `${fault}; the next chunk is seq ${chunks + 1}`;
  return new ApiError(409, "seq_conflict", message);
}

function replyTo(verdict: Verdict, run: AgentRun, now: number): ChunkReply {
  const { last, ankyId } = run;
  const elapsed = Math.max(
    isOpen(run) ? elapsedMs(run, now) : 0,
    last.elapsedMs,
  );
  const totals: ChunkReply = {
    ok: true,
    words_total: run.words,
    elapsed_seconds: seconds(elapsed),
    remaining_seconds: isOpen(run)
      ? seconds(Math.max(0, rulesOf(run).targetMs - elapsed))
      : 0,
    is_anky: hasReachedTarget(run),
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
      throw wrongSeq(run, "this seq skips a chunk");
    case "late": {
      const { closedBy } = verdict;
      return {
        ...totals,
        ok: false,
        error: `session died: ${closedBy ? CAUSES[closedBy] : "it is over"}`,
        code: "session_ended",
        response: closedBy || ankyId ? farewell(run) : null,
      };
    }
    default: {
      const { kind: code } = verdict;
      return { ...totals, ok: false, error: REFUSALS[code], code };
    }
  }
}

function farewell(run: AgentRun): string {
  const { ankyId, words } = run;
  if (ankyId) return "This run is an anky. Read its reflection.";
  const written = Math.floor(seconds(writtenMs(run)));
  return `You wrote ${plural(words, "word")}, for ` +
    `${written} of ${
      seconds(rulesOf(run).targetMs)
    } seconds. Look at what you ` +
    "were about to say when you stopped, and begin the next run there.";
}
