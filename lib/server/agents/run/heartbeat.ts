/**
 * How the server knows that it was down. While runs are live, the instances keep
 * writing the time to one shared key. An instance that finds an old time there
 * has found an outage, whatever its cause, and notes it for the others.
 *
 * @module
 */
import { key } from "../../store/keys.ts";
import { commitOrRetry, type Database } from "../../store/kv.ts";
import { readSound, setValue } from "../../store/values.ts";
import { MIN_OUTAGE_MS, type Outage } from "./clock.ts";

export const BEAT_MS = 500;
/** After a restart even one missed beat counts, since there may be no other instance. */
const MIN_RESTART_MS = 1.5 * BEAT_MS;
/**
 * Every live run allows for the outages at its next step, within a minute, so
 * only the latest few need to be kept.
 */
const KEPT_OUTAGES = 16;

interface Beat {
  at: number;
  /** Oldest first. */
  outages: Outage[];
}

function isBeat(beat: Beat): boolean {
  return Number.isFinite(beat.at) && Array.isArray(beat.outages) &&
    beat.outages.every((outage) => outage.from <= outage.to);
}

export class Heartbeat {
  readonly #db: Database;
  /** Undefined until `start`. Until then this instance reports no outage. */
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

  /** The latest outages before `time`. It asks the database only if the last beat is old. */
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
    const [entry] = await readSound(this.#db, [key("pulse")], isBeat);
    const now = this.#db.now();
    let beat = entry.value ?? { at: now, outages: [] };
    const gapMs = now - beat.at;
    // A smaller gap means that another instance has just written a beat.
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
