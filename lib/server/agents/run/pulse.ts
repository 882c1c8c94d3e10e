/**
 * How the server knows that it was away. While runs are live, the instances
 * keep writing the time to one shared key. Whoever finds that time old has found
 * an outage, whatever its cause, and notes it there for the others.
 *
 * @module
 */
import { key } from "@/lib/server/store/keys.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { readValue, setValue } from "@/lib/server/store/values.ts";
import { MIN_OUTAGE_MS, type Outage } from "./clock.ts";

export const BEAT_MS = 500;
/** A process that has just started may be all there is, so any missed beat counts. */
const MIN_RESTART_MS = 1.5 * BEAT_MS;
/** Every live run hears of an outage within a minute, so a few are plenty. */
const KEPT_OUTAGES = 16;

interface Beat {
  at: number;
  /** Oldest first. */
  outages: Outage[];
}

export class Pulse {
  readonly #db: Database;
  /** Undefined until this instance keeps the pulse. Till then it excuses nothing. */
  #last?: Beat;
  #beating?: Promise<void>;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The caller must from now on `beat` every `BEAT_MS`, while any run is live. */
  start(): void {
    this.#last ??= { at: -Infinity, outages: [] };
  }

  beat(): Promise<void> {
    return this.#beating ??= this.#db.kv.transact("pulse", () => this.#write())
      .finally(() => this.#beating = undefined);
  }

  /** The latest outages before `time`. While the pulse is fresh it makes no trip. */
  async outagesBefore(time: number): Promise<Outage[]> {
    // A beat under way may have read the clock before the process was frozen.
    for (let beats = 0; beats < 2 && this.#isStaleAt(time); beats++) {
      await this.beat();
    }
    return this.#last?.outages ?? [];
  }

  #isStaleAt(time: number): boolean {
    return this.#last !== undefined && time - this.#last.at > MIN_OUTAGE_MS;
  }

  async #write(): Promise<void> {
    const entry = await readValue<Beat>(this.#db, key("pulse"));
    const now = this.#db.now();
    let beat = entry.value ?? { at: now, outages: [] };
    const gapMs = now - beat.at;
    // Otherwise another instance has just done it.
    if (!entry.value || gapMs >= BEAT_MS / 2) {
      const isFirst = this.#last?.at === -Infinity;
      const outages = gapMs > (isFirst ? MIN_RESTART_MS : MIN_OUTAGE_MS)
        ? [...beat.outages, { from: beat.at, to: now }].slice(-KEPT_OUTAGES)
        : beat.outages;
      beat = { at: now, outages };
      const op = this.#db.kv.atomic().check(entry);
      await commitOrRetry(setValue(op, entry.key, beat));
    }
    this.#last = beat;
  }
}
