/** The latest errors, for `/ops`. */
import type { LoggedError } from "@/lib/ops/live.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { describeError, type Log, withoutSecrets } from "../log.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { listSound, setValue } from "../store/values.ts";

const KEPT_ERRORS = 25;
const KEPT_MS = 7 * DAY_MS;
const MAX_TEXT_LENGTH = 400;

/** Other programs' messages quote what they were given: addresses, keys, text. */
function redact(text: string, secrets: string[]): string {
  return withoutSecrets(text, secrets).slice(0, 4 * MAX_TEXT_LENGTH)
    .replace(/[^\s<>("']+@[^\s<>)"']+/g, "[address]")
    .replace(/\b(re_|sk-|anky_(?=[0-9a-f]{8}))[\w*-]{8,}…?/g, "[key]")
    .replace(/Unexpected token .* is not valid JSON/s, "It is not valid JSON")
    .slice(0, MAX_TEXT_LENGTH);
}

/**
 * Errors wait in memory, since the fault may be the database's. The sweep saves
 * them, so that they outlast a restart and show on every instance.
 */
export class ErrorJournal {
  readonly #db: Database;
  readonly #secrets: string[];
  #unsaved: LoggedError[] = [];

  constructor(db: Database, secrets: string[] = []) {
    this.#db = db;
    this.#secrets = secrets;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.length > 0;
  }

  /** A log that also notes its errors here. */
  watch(log: Log): Log {
    const error: Log["error"] = (message, cause) => {
      log.error(message, cause);
      this.#unsaved = [{
        id: crypto.randomUUID(),
        at: this.#db.now(),
        message: redact(message, this.#secrets),
        cause: cause === undefined
          ? null
          : redact(describeError(cause), this.#secrets),
      }, ...this.#unsaved].slice(0, KEPT_ERRORS);
    };
    return { ...log, error };
  }

  async save(): Promise<void> {
    const errors = this.#unsaved;
    if (errors.length === 0) return;
    const op = this.#db.kv.atomic();
    for (const error of errors) {
      const expiry = { at: error.at + KEPT_MS, now: this.#db.now() };
      setValue(op, key("errors", error.at, error.id), error, { expiry });
    }
    await op.commit();
    this.#unsaved = this.#unsaved.filter((error) => !errors.includes(error));
  }

  /** Newest first. */
  async recent(): Promise<LoggedError[]> {
    const errors = new Map(this.#unsaved.map((error) => [error.id, error]));
    const saved = listSound<LoggedError>(
      this.#db,
      { prefix: key("errors") },
      { reverse: true, limit: KEPT_ERRORS },
    );
    for await (const { value } of saved) errors.set(value.id, value);
    return [...errors.values()].sort((a, b) => b.at - a.at)
      .slice(0, KEPT_ERRORS);
  }
}
