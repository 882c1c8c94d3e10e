import { Workers } from "./agents/jobs/workers.ts";
import type { Database, Kv } from "./store/kv.ts";
import { consoleLog, type Log } from "./log.ts";
import type { Mailer } from "./mail/message.ts";
import { createMailer } from "./mail/mod.ts";
import { MeaningModel } from "./meaning_model.ts";
import { ErrorJournal } from "./ops/errors.ts";
import { type Model, openAiModel } from "./model/client.ts";
import { ReflectionPool } from "./model/reflection_pool.ts";
import { LiveRooms } from "./rooms/live.ts";
import type { Settings } from "./settings.ts";

/** Everything outside the process that the server uses, and its work in hand. */
export interface Services extends Database {
  settings: Settings;
  mailer: Mailer;
  model: Model;
  meaningModel: MeaningModel;
  reflections: ReflectionPool;
  log: Log;
  errors: ErrorJournal;
  /** Warnings for the owner that only the running server could find. */
  noticed: Set<string>;
  workers: Workers;
  rooms: LiveRooms;
}

/** The real services for these settings, but for those in `overrides`. */
export function createServices(
  settings: Settings,
  kv: Kv,
  overrides: Partial<Services> = {},
): Services {
  const db = { kv, now: overrides.now ?? Date.now };
  const errors = new ErrorJournal(db, settings.secrets);
  const log = errors.watch(overrides.log ?? consoleLog(settings.secrets));
  const shared = {
    settings,
    ...db,
    errors,
    noticed: new Set<string>(),
    mailer: createMailer(settings, log),
    model: openAiModel(settings),
    meaningModel: new MeaningModel(settings, log),
    reflections: new ReflectionPool(),
    rooms: new LiveRooms(db),
    ...overrides,
    log,
  };
  return { workers: new Workers(shared), ...shared };
}
