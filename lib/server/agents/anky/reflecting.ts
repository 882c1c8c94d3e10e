/** The computed reflection of a completed run, with what its agent wrote before. */
import type { WritingRecord } from "@/lib/record/record.ts";
import {
  type Earlier,
  privateMarkdown,
  reflectionMarkdown,
  REMEMBERED_RECORDS,
} from "@/lib/reflection/mod.ts";
import { dayOf } from "@/lib/server/agents/run/clock.ts";
import type { AgentRun, Anky, ModelTask } from "@/lib/server/agents/run/run.ts";
import {
  authorOf,
  listStoredRuns,
  positionOf,
} from "@/lib/server/agents/run/stored_runs.ts";
import { getRecord, lastObservation } from "@/lib/server/records/read.ts";
import type { AgentServices } from "@/lib/server/agents/jobs/workers.ts";
import type { Database } from "@/lib/server/store/kv.ts";

/** A run of 1.0.0 left only its key phrases, so the last few are read whole. */
const EARLIER_TEXTS = 2;

export async function reflectOnRun(
  services: AgentServices,
  run: AgentRun,
  record: WritingRecord,
  prompt: string | null,
): Promise<Anky> {
  const author = authorOf(run);
  const before = await listStoredRuns(services, author, {
    limit: REMEMBERED_RECORDS,
    before: positionOf(run),
  });
  const ankys = before.map(({ value }) => value).filter(({ anky }) => anky);
  const reflection = await services.reflections.reflect(record, {
    isPublic: true,
    prompt,
    lastObservation: before[0] ? await lastObservation(services, author) : null,
    earlier: await asEarlier(services, ankys),
  });
  const awaits: ModelTask[] = [];
  if (services.settings.reflectionModel) awaits.push("reading");
  if (services.settings.imageModel) awaits.push("image");
  const { title, trace, repeats, returning } = reflection;
  return {
    title,
    markdown: reflectionMarkdown(reflection),
    privateMarkdown: privateMarkdown(reflection) || undefined,
    returning,
    repeats: repeats
      ? { anky_id: repeats.id, share: repeats.share }
      : undefined,
    trace,
    awaits,
  };
}

async function asEarlier(db: Database, ankys: AgentRun[]): Promise<Earlier[]> {
  const earlier = await Promise.all(ankys.map(async (run, i) => {
    const [id, day, trace] = [run.ankyId!, dayOf(run), run.anky!.trace];
    if (trace) return { id, day, trace };
    if (i >= EARLIER_TEXTS) {
      return { id, day, trace: { phrases: run.anky!.phrases ?? [] } };
    }
    const record = await getRecord(db, authorOf(run), run.id);
    return record && { ...record, id };
  }));
  return earlier.filter((run) => run !== undefined);
}
