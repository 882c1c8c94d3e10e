/**
 * What models add to an anky. It has a computed reflection and a picture from
 * the start, so whenever a model fails, the anky simply keeps those.
 *
 * @module
 */
import { MINUTE_MS } from "@/lib/record/time.ts";
import type { Job, Postponement } from "@/lib/server/agents/jobs/queue.ts";
import { workersOf } from "@/lib/server/agents/jobs/workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { withinCaps } from "@/lib/server/model/caps.ts";
import { ModelError } from "@/lib/server/model/failures.ts";
import { clipQuotes } from "@/lib/server/model/quotes.ts";
import { askForReading } from "@/lib/server/model/reading.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import type { Services } from "@/lib/server/services.ts";
import type { Anky, Session } from "@/lib/server/agents/run/run.ts";
import {
  findSession,
  ownerOf,
  replaceSession,
} from "@/lib/server/agents/run/stored_runs.ts";

const MAX_ATTEMPTS = 3;
const FIRST_RETRY_MS = 5000;
const BUSY_RETRY_MS = 2000;
/** However long the line for a model is, an anky waits no longer than this. */
const PATIENCE_MS = 15 * MINUTE_MS;

interface Addition {
  fields?: Partial<Anky>;
  contents?: Record<string, Uint8Array>;
}

export function isOutOfPatience({ anky, last }: Session, now: number): boolean {
  return Boolean(anky?.awaits.length) && now > last.at + PATIENCE_MS;
}

export async function skipModelTasks(
  db: Database,
  entry: Entry<Session>,
): Promise<void> {
  const anky = { ...entry.value.anky!, awaits: [] };
  await replaceSession(db, entry, { ...entry.value, anky });
}

/** The `reading` and `image` jobs. */
export async function runModelTask(
  services: Services,
  { kind, subject, attempts = 1 }: Job,
): Promise<Postponement | void> {
  const entry = await findSession(services, subject);
  const anky = entry?.value.anky;
  if (!entry || anky?.awaits[0] !== kind) return;
  if (isOutOfPatience(entry.value, services.now())) {
    return skipModelTasks(services, entry);
  }

  let addition: Addition = {};
  const { signal } = workersOf(services).stopping;
  try {
    // More attempts than that means that workers died on this very job.
    if (attempts <= MAX_ATTEMPTS) {
      addition = kind === "reading"
        ? await read(services, entry.value, signal)
        : await draw(services, anky, signal);
    }
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    if (error.reason === "busy" || signal.aborted) {
      return { dueAt: services.now() + BUSY_RETRY_MS, attempts: attempts - 1 };
    }
    if (error.reason === "passing" && attempts < MAX_ATTEMPTS) {
      services.log.warn(`An anky's ${kind} must wait: ${error.message}`);
      const waitMs = Math.max(
        FIRST_RETRY_MS * 4 ** (attempts - 1),
        Math.min(error.retryAfterMs, PATIENCE_MS),
      );
      return { dueAt: services.now() + waitMs, attempts };
    }
    services.log.error(`An anky's ${kind} failed: ${error.message}`);
  }
  const isSaved = await replaceSession(services, entry, {
    ...entry.value,
    anky: { ...anky, ...addition.fields, awaits: anky.awaits.slice(1) },
  }, addition);
  // Most likely another worker finished first. The next attempt will see.
  if (!isSaved) return { dueAt: services.now(), attempts };
}

async function read(
  services: Services,
  session: Session,
  signal: AbortSignal,
): Promise<Addition> {
  const record = await getRecord(services, ownerOf(session), session.id);
  if (!record || !services.settings.reflectionModel) return {};
  const { title, markdown, model } = await askForReading(services, record, {
    isPublic: true,
    signal,
  });
  // The model was asked for short quotes, but anyone with the id reads this.
  return {
    fields: { title, markdown: clipQuotes(markdown, record.text), model },
  };
}

/** The prompt is public and goes to another model, so it holds only the title. */
async function draw(
  services: Services,
  { title }: Anky,
  signal: AbortSignal,
): Promise<Addition> {
  const model = services.settings.imageModel;
  if (!model) return {};
  const prompt = `A quiet ink drawing on warm paper, with one ember-red ` +
    `accent and a thin seam of gold. No lettering. Its theme: ${title}.`;
  const { bytes, type } = await withinCaps(
    services,
    () => services.model.draw({ model, prompt, signal }),
    services.settings.imageTimeoutSeconds,
  );
  return {
    fields: { image: { model, prompt, type } },
    contents: { image: bytes },
  };
}
