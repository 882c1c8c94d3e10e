/**
 * KV has no snapshot of a whole database, so a backup is made whole by what it
 * takes: each value together with its parts, each run with its events, nothing
 * of an account or a run that it does not hold, and no index or count at all. A
 * restore derives those afresh.
 *
 * @module
 */
import { isAgentAuthor } from "../accounts/authors.ts";
import { type AgentRun, MAX_RUN_EVENTS } from "@/lib/server/agents/run/run.ts";
import { authorOf } from "@/lib/server/agents/run/stored_runs.ts";
import { eventKey } from "@/lib/server/agents/run/timeline.ts";
import {
  MissingPartsError,
  partKeys,
  partsOf,
} from "@/lib/server/store/attachments.ts";
import {
  FAMILIES,
  familiesWhere,
  type Family,
  isKey,
  key,
} from "@/lib/server/store/keys.ts";
import { decodeValue } from "@/lib/server/store/value_format.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key, Row } from "@/lib/server/store/store.ts";
import { ApiError } from "../errors.ts";
import { encodeBackup, type RawEntry } from "./backup_file.ts";
import { describeFault, type Report } from "./report.ts";
import { refuseHalfRestored } from "./restore.ts";

/** The bytes of a backup. A damaged value is reported, and copied as it is. */
export function createBackup(
  db: Database,
  report: Report,
): AsyncIterable<Uint8Array> {
  return encodeBackup(readData(db, report));
}

async function* readData(
  db: Database,
  report: Report,
): AsyncGenerator<RawEntry[]> {
  const taken = new Taken();
  // Events are read with their run, since sealing it deletes them.
  const families = familiesWhere(({ role }) => role === "data")
    .filter((family) => family !== "agent_events");
  for (const family of families) {
    for await (const page of db.kv.pages({ prefix: key(family) })) {
      let batch: RawEntry[] = [];
      for (const entry of page) {
        const whole = await withPieces(db, entry).catch((error) => {
          if (error instanceof ApiError) throw error;
          report.problem(describeFault(entry.key, error));
          return [entry];
        });
        if (whole.length === 0 || !taken.admit(whole.at(-1)!)) continue;
        batch.push(...whole);
        whole.forEach(() => report.progress());
        if (whole.length > 1) {
          yield batch;
          batch = [];
        }
      }
      if (batch.length > 0) yield batch;
    }
  }
  // A restore that began meanwhile has erased what was still to be read.
  await refuseHalfRestored(db);
}

/** What the backup holds so far, which decides what may follow. */
class Taken {
  readonly #authors = new Set<unknown>();
  /** The runs that may have a record. */
  readonly #finished = new Set<unknown>();

  /** False if the entry came after what it belongs to had been read. */
  admit({ key, value }: RawEntry): boolean {
    const [family, author] = key as [Family, string];
    if (family === "users" || family === "agents") this.#authors.add(author);
    if (family === "agent_sessions") return this.#admitRun(key[1], value);
    if (family === "records" && isAgentAuthor(String(author))) {
      return this.#finished.has(key.at(-1));
    }
    return FAMILIES[family].of !== "author" || this.#authors.has(author);
  }

  #admitRun(id: unknown, bytes: Uint8Array): boolean {
    try {
      const { value: run } = decodeValue<AgentRun>(bytes);
      if (!this.#authors.has(authorOf(run))) return false;
      if (!run.ankyId) return true;
    } catch {
      // It is damaged, and its record may be all that is left of it.
    }
    this.#finished.add(id);
    return true;
  }
}

/** An entry after its parts and events; nothing if it has expired or just gone. */
async function withPieces(
  db: Database,
  entry: Row<Uint8Array | null>,
): Promise<RawEntry[]> {
  if (entry.value === null) return [];
  const { value, attachments, expiresAt = Infinity } = decodeValue(entry.value);
  if (expiresAt <= db.now()) return [];
  const pieces = await db.kv.getMany([
    ...partsOf(attachments).flatMap(partKeys),
    ...entry.key[0] === "agent_sessions" ? eventKeys(value as AgentRun) : [],
  ]);
  if (pieces.every((piece) => piece.value !== null)) {
    return [...pieces, entry] as Row[];
  }
  const current = await db.kv.get(entry.key);
  if (current.versionstamp !== entry.versionstamp) {
    return withPieces(db, current);
  }
  throw new MissingPartsError("a part is missing");
}

function eventKeys(run: AgentRun): Key[] {
  // KV's own refusal of a bad key would pass for an outage, and end the backup.
  if (!isKey(eventKey(run))) throw new Error("its run's id is damaged");
  const length = run.isSealed ? 0 : Math.min(run.events, MAX_RUN_EVENTS);
  return Array.from({ length }, (_, i) => eventKey(run, i + 1));
}
