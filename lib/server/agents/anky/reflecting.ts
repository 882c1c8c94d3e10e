/** The computed reflection of a completed run, with what its agent wrote before. */
import { isTimeZone } from "@/lib/record/days.ts";
import {
  type Earlier,
  privateMarkdown,
  type Reflected,
  reflectionMarkdown,
  REMEMBERED_RECORDS,
} from "@/lib/reflection/mod.ts";
import type { ModelServices } from "../../model/services.ts";
import { lastObservation } from "../../records/read.ts";
import { dayOf } from "../run/clock.ts";
import type { AgentRun, Anky, ModelTask, RunEvent } from "../run/run.ts";
import { authorOf, listStoredRuns, positionOf } from "../run/stored_runs.ts";

export async function reflectOnRun(
  services: ModelServices,
  run: AgentRun,
  record: Reflected,
  start: RunEvent | undefined,
): Promise<Anky> {
  const author = authorOf(run);
  const before = await listStoredRuns(services, author, {
    limit: REMEMBERED_RECORDS,
    before: positionOf(run),
  });
  const reflection = await services.reflections.reflect(record, {
    isPublic: true,
    prompt: start?.detail.prompt as string | null,
    lastObservation: before[0] ? await lastObservation(services, author) : null,
    earlier: before.flatMap(({ entry }) => entry ? asEarlier(entry.value) : []),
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

/** Nothing for a run that fell short, or whose trace or time zone is damaged. */
function asEarlier(run: AgentRun): Earlier[] {
  const trace = run.anky?.trace;
  return Array.isArray(trace?.phrases) && isTimeZone(run.timeZone)
    ? [{ id: run.ankyId!, day: dayOf(run), trace }]
    : [];
}
