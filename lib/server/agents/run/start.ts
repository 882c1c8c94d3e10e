/** Starting a run. This is the only door that closes when the server is full. */
import { practiceRules } from "@/lib/run/rules.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { ApiError } from "@/lib/server/errors.ts";
import { stayAwake, workersOf } from "@/lib/server/agents/jobs/workers.ts";
import { key } from "@/lib/server/store/keys.ts";
import { listValues, readValue, setValue } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import { lastObservation } from "@/lib/server/records/read.ts";
import { sha256 } from "@/lib/server/secrets.ts";
import type { Services } from "@/lib/server/services.ts";
import {
  type Agent,
  type ApiKey,
  requireAgent,
} from "@/lib/server/agents/identity/identity.ts";
import type { StartReply } from "@/lib/server/agents/api/replies.ts";
import type { StartRequest } from "@/lib/server/agents/api/requests.ts";
import {
  type Change,
  MAX_CHUNK_WORDS,
  openSession,
  seconds,
  type Session,
} from "./run.ts";
import { findSession } from "./stored_runs.ts";
import { idsAt } from "./timeline.ts";

const MAX_OPEN_RUNS = 20;
/** When chunks wait this long, more runs would put the live ones at risk. */
const MAX_WRITER_LAG_MS = 1000;
const FULL_RETRY_SECONDS = 30;

/** What an `Idempotency-Key` stands for, for a day. */
interface EarlierStart {
  sessionId: string;
  requestHash: string;
}

export async function startSession(
  services: Services,
  apiKey: ApiKey,
  request: StartRequest,
  idempotencyKey?: string | null,
): Promise<StartReply> {
  const id = crypto.randomUUID();
  const { prompt, timeout_seconds, time_zone } = request;
  const requestHash = sha256(
    JSON.stringify([prompt, timeout_seconds, time_zone]),
  );
  return await services.kv.transact(`start ${apiKey}`, async () => {
    const agent = await requireAgent(services, apiKey);
    const owner = agentAuthor(agent.value.id);
    const [once, observation] = await Promise.all([
      idempotencyKey
        ? readValue<EarlierStart>(
          services,
          key("agent_starts", owner, sha256(idempotencyKey)),
        )
        : undefined,
      lastObservation(services, owner),
    ]);
    if (once?.value) {
      const earlier = await earlierSession(services, once.value, requestHash);
      return startReply(earlier, observation);
    }
    await requireCapacity(services);
    await requireFewOpenRuns(services, owner);
    const session = await workersOf(services).writer.take({
      sessionId: id,
      opening: {
        agentId: agent.value.id,
        checks: once ? [agent, once] : [agent],
      },
      decide() {
        const change = newSession(services, id, agent.value, request);
        const now = change.session.run.startedAt;
        const alongside = (op: Atomic): void => {
          // Rewriting the agent makes racing starts fail their check and count again.
          if (services.settings.rateLimits) {
            setValue(op, agent.key, agent.value);
          }
          if (!once) return;
          setValue(op, once.key, { sessionId: id, requestHash }, {
            expiry: { at: now + DAY_MS, now },
          });
        };
        return { result: change.session, change, alongside };
      },
    });
    workersOf(services).lateReplies.note(session, services.now());
    stayAwake(services);
    return startReply(session, observation);
  });
}

function newSession(
  { settings, now: clock }: Services,
  id: string,
  agent: Agent,
  request: StartRequest,
): Change {
  const now = clock();
  const silence = request.timeout_seconds ?? settings.practiceSilenceSeconds;
  return openSession(
    {
      id,
      agentId: agent.id,
      timeZone: request.time_zone ?? "UTC",
      isRelaxed: silence > settings.practiceSilenceSeconds,
    },
    {
      rules: practiceRules(settings.practiceTargetSeconds, silence),
      prompt: request.prompt ?? null,
    },
    now,
    idsAt(now),
  );
}

async function earlierSession(
  services: Services,
  earlier: EarlierStart,
  requestHash: string,
): Promise<Session> {
  const entry = await findSession(services, earlier.sessionId);
  if (entry && earlier.requestHash === requestHash) return entry.value;
  throw new ApiError(
    409,
    "idempotency_conflict",
    "This Idempotency-Key was already used with another request.",
  );
}

async function requireCapacity(services: Services): Promise<void> {
  const isFull = workersOf(services).writer.lagMs > MAX_WRITER_LAG_MS ||
    (await readCounters(services.kv)).live_runs >=
      services.settings.maxLiveRuns;
  if (!isFull) return;
  throw new ApiError(
    503,
    "at_capacity",
    "The server has all the live runs it can hold. Start again shortly.",
    { retryAfterSeconds: FULL_RETRY_SECONDS },
  );
}

async function requireFewOpenRuns(
  services: Services,
  owner: string,
): Promise<void> {
  if (!services.settings.rateLimits) return;
  const prefix = key("agent_open_runs", owner);
  const open = await Array.fromAsync(
    listValues(services, { prefix }, { limit: MAX_OPEN_RUNS }),
  );
  if (open.length === MAX_OPEN_RUNS) {
    throw new ApiError(
      429,
      "too_many_open_runs",
      `The limit is ${MAX_OPEN_RUNS} open runs. Let silence close one first.`,
      { retryAfterSeconds: 10 },
    );
  }
}

function startReply(session: Session, observation: string | null): StartReply {
  const timeout = seconds(session.run.rules.silenceMs);
  const target = seconds(session.run.rules.targetMs);
  return {
    session_id: session.id,
    timeout_seconds: timeout,
    max_words_per_chunk: MAX_CHUNK_WORDS,
    target_seconds: target,
    message: `The clock is running. Write for ${target} seconds, and never ` +
      `pause for more than ${timeout}.`,
    relaxed: session.isRelaxed,
    last_observation: observation,
  };
}
