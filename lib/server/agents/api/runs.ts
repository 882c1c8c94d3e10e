/** What an agent reads with its key: a run's result, its events, all its runs. */
import { localDay } from "@/lib/record/days.ts";
import { isOpen } from "@/lib/run/run.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { notFound } from "@/lib/server/errors.ts";
import { workersOf } from "@/lib/server/agents/jobs/workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { findHead } from "@/lib/server/records/heads.ts";
import { readStats } from "@/lib/server/records/tallies.ts";
import type { Services } from "@/lib/server/services.ts";
import { catchUp } from "@/lib/server/agents/jobs/catch_up.ts";
import {
  type ApiKey,
  authorize,
  credentialKey,
  requireAgent,
} from "@/lib/server/agents/identity/identity.ts";
import type {
  EventsReply,
  ResultReply,
  RunsReply,
  SessionNames,
  Standing,
} from "./replies.ts";
import type { RunsQuery } from "./requests.ts";
import {
  ESTIMATED_WAIT_SECONDS,
  hasReachedTarget,
  seconds,
  type Session,
} from "@/lib/server/agents/run/run.ts";
import {
  isGenerating,
  listSessions,
  ownerOf,
  type Position,
  positionOf,
} from "@/lib/server/agents/run/stored_runs.ts";
import { readTimeline } from "@/lib/server/agents/run/timeline.ts";

function isoTime(ms: number): string {
  return new Date(ms).toISOString();
}

/**
 * Thousands poll at once when their runs end together. In the writer loop their
 * reads are grouped, so they do not crowd out the sealing that they wait for.
 */
async function ownSession(
  services: Services,
  apiKey: ApiKey,
  sessionId: string,
): Promise<{ entry: Entry<Session>; names: SessionNames }> {
  const { found, agent } = await workersOf(services).writer.take({
    sessionId,
    credential: credentialKey(apiKey),
    decide(entry, credential) {
      const agent = authorize(apiKey, credential, entry.value);
      if (!entry.value) throw notFound("Not found: there is no such session.");
      return { result: { found: entry as Entry<Session>, agent } };
    },
  });
  return {
    entry: await catchUp(services, found),
    names: {
      session_id: sessionId,
      user_id: agentAuthor(agent.id),
      agent_id: agent.id,
      agent_name: agent.name,
    },
  };
}

export function ankyStatus(session: Session): "generating" | "complete" {
  return isGenerating(session) ? "generating" : "complete";
}

function standingOf(session: Session): Standing {
  const { run, last, ankyId } = session;
  return {
    alive: isOpen(run),
    finalized: !isOpen(run),
    is_anky: hasReachedTarget(session),
    words_total: session.words,
    elapsed_seconds: seconds(last.elapsedMs),
    relaxed: session.isRelaxed,
    anky_id: ankyId,
    anky_status: ankyId ? ankyStatus(session) : undefined,
    completed_at: isOpen(run) ? undefined : isoTime(last.at),
  };
}

async function observationOf(
  db: Database,
  session: Session,
): Promise<string | undefined> {
  if (!session.anky) return;
  return (await findHead(db, ownerOf(session), session.id))?.value
    .observation;
}

export async function readResult(
  services: Services,
  apiKey: ApiKey,
  sessionId: string,
): Promise<ResultReply> {
  const { entry, names } = await ownSession(services, apiKey, sessionId);
  const { last, ankyId, anky } = entry.value;
  return {
    ...names,
    ...standingOf(entry.value),
    estimated_wait_seconds: ankyId ? ESTIMATED_WAIT_SECONDS : undefined,
    last_event_type: last.type,
    last_event_at: isoTime(last.at),
    returning_phrases: anky?.returning.length ? anky.returning : undefined,
    observation: await observationOf(services, entry.value),
  };
}

export async function readEvents(
  services: Services,
  apiKey: ApiKey,
  sessionId: string,
): Promise<EventsReply> {
  const { entry, names } = await ownSession(services, apiKey, sessionId);
  const events = await readTimeline(services, entry);
  return {
    ...names,
    event_count: events.length,
    events: events.map(({ id, type, elapsedMs, words, at, detail, chunk }) => ({
      id,
      event_type: type,
      elapsed_seconds: seconds(elapsedMs),
      words_total: words,
      created_at: isoTime(at),
      detail,
      chunk_index: chunk?.index,
      chunk_text: entry.value.isTextErased ? undefined : chunk?.text,
      chunk_word_count: chunk?.words,
    })),
    text_erased: entry.value.isTextErased,
  };
}

/** A page of an agent's runs, newest first, with its streak of ankys. */
export async function listRuns(
  services: Services,
  apiKey: ApiKey,
  { cursor, limit }: RunsQuery,
): Promise<RunsReply> {
  const owner = agentAuthor((await requireAgent(services, apiKey)).value.id);
  const [startedAt, id] = cursor?.split(".") ?? [];
  const before: Position | undefined = id ? [Number(startedAt), id] : undefined;
  const found = await listSessions(services, owner, {
    limit: limit + 1,
    before,
  });
  const page = found.slice(0, limit);
  const runs = await Promise.all(page.map(async (entry) => {
    const { value: session } = await catchUp(services, entry);
    return {
      session_id: session.id,
      started_at: isoTime(session.run.startedAt),
      day: localDay(session.run.startedAt, session.timeZone),
      ...standingOf(session),
      title: isGenerating(session) ? undefined : session.anky?.title,
      observation: await observationOf(services, session),
    };
  }));
  return {
    runs,
    streak: (await readStats(services, owner, {})).streaks,
    cursor: found.length > limit
      ? positionOf(page.at(-1)!.value).join(".")
      : null,
  };
}
