/**
 * The one way a session opens, and then changes. Plainly: read the session, decide,
 * commit with a check, answer. Three things are added to that.
 *
 * - Steps are committed in groups. A commit costs one fsync whatever it holds,
 *   so the more that are waiting, the less each one costs.
 * - A session's steps are taken in the order they arrived, so a chunk that came
 *   in time wins over the close behind it, however long both have waited.
 * - A round takes one step from each session, so a flood delays only itself.
 *
 * @module
 */
import { ApiError, storageUnavailable } from "@/lib/server/errors.ts";
import { Conflict, type Database } from "@/lib/server/store/kv.ts";
import { type Entry, readValues } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Check, Key } from "@/lib/server/store/store.ts";
import type { Credential } from "@/lib/server/agents/identity/identity.ts";
import type { Change, Session } from "./run.ts";
import { saveSession, sessionKey } from "./stored_runs.ts";
import { addEvents } from "./timeline.ts";

/** A commit holds 80 KB of keys, and a step that closes a run has 1 KB of them. */
const STEPS_PER_COMMIT = 64;
/** An opening has three checks and up to 76 KB, of the 800 KB in a commit. */
const STEPS_PER_OPENING = 7;
const MAX_ATTEMPTS = 20;

export interface Step<T> {
  sessionId: string;
  /** Read in the same round, which spares a request a second wait for its key. */
  credential?: Key;
  /** For the step that opens the session. It fails with `Conflict` if a check does. */
  opening?: { agentId: string; checks: Check[] };
  /** Pure, as it runs again after a lost race. If it throws, nothing changes. */
  decide(
    session: Entry<Session | null>,
    credential?: Credential | null,
  ): Decision<T>;
}

interface Decision<T> {
  result: T;
  change?: Change;
  /** Adds to the commit. */
  alongside?(op: Atomic): void;
}

interface Waiting {
  step: Step<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class WriterLoop {
  readonly #db: Database;
  readonly #lines = new Map<string, Waiting[]>();
  #looping?: Promise<void>;
  #roundStartedAt = 0;
  #lastRoundMs = 0;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Takes its place in line at once, and resolves when it is committed. */
  take<T>(step: Step<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      // Two openings by one agent would both pass their checks in one commit.
      const name = step.opening?.agentId ?? step.sessionId;
      const line = this.#lines.get(name) ?? [];
      line.push({ step, resolve, reject });
      this.#lines.set(name, line);
      this.#looping ??= this.#loop();
    });
  }

  /** About how long a step now waits for its round. */
  get lagMs(): number {
    return this.#looping
      ? Math.max(this.#lastRoundMs, performance.now() - this.#roundStartedAt)
      : 0;
  }

  async idle(): Promise<void> {
    await this.#looping;
  }

  async #loop(): Promise<void> {
    this.#lastRoundMs = 0;
    while (this.#lines.size > 0) {
      this.#roundStartedAt = performance.now();
      const groups = this.#nextRound();
      await Promise.all(groups.map((group) => this.#settle(group)));
      this.#lastRoundMs = performance.now() - this.#roundStartedAt;
    }
    this.#looping = undefined;
  }

  /** The first step of every line, in groups that each fit a commit. */
  #nextRound(): Waiting[][] {
    const groups: Waiting[][] = [];
    let room = 0;
    for (const [name, line] of this.#lines) {
      const waiting = line.shift()!;
      if (line.length === 0) this.#lines.delete(name);
      const size = waiting.step.opening ? STEPS_PER_OPENING : 1;
      if (size > room) {
        groups.push([]);
        room = Math.min(STEPS_PER_COMMIT, this.#db.kv.maxChecks);
      }
      groups.at(-1)!.push(waiting);
      room -= size;
    }
    return groups;
  }

  /** Answers every step of the group, one way or the other. */
  async #settle(group: Waiting[], attempt = 1): Promise<void> {
    try {
      if (await this.#commit(group)) return;
      if (group.length === 1 && group[0].step.opening) throw new Conflict();
      if (attempt === MAX_ATTEMPTS) {
        throw storageUnavailable(new Error("a session's check keeps failing"));
      }
    } catch (error) {
      // One unreadable session must not take its neighbours down with it.
      const isOutage = error instanceof ApiError;
      if (isOutage || group.length === 1) {
        return group.forEach(({ reject }) => reject(error));
      }
    }
    // KV does not say which check failed, so halving finds the contested one.
    const middle = Math.ceil(group.length / 2);
    const halves = [group.slice(0, middle), group.slice(middle)];
    await Promise.all(
      halves.filter((half) => half.length > 0)
        .map((half) => this.#settle(half, attempt + 1)),
    );
  }

  /** Returns false, having answered no one, if it lost a race. */
  async #commit(group: Waiting[]): Promise<boolean> {
    const entries = await readValues<Session & Credential>(this.#db, [
      ...group.map(({ step }) => sessionKey(step.sessionId)),
      ...group.flatMap(({ step }) => step.credential ? [step.credential] : []),
    ]);
    const credentials = entries.splice(group.length).values();
    const op = this.#db.kv.atomic();
    let hasWrites = false;

    const answers = group.map(({ step, resolve, reject }, i) => {
      const credential = step.credential && credentials.next().value?.value;
      let decision: Decision<unknown>;
      try {
        decision = step.decide(entries[i], credential);
      } catch (error) {
        return () => reject(error);
      }
      const { result, change, alongside } = decision;
      if (step.opening) op.check(...step.opening.checks);
      alongside?.(op);
      if (change?.events.length) {
        saveSession(op, entries[i], change.session);
        addEvents(op, change);
      }
      hasWrites ||= Boolean(alongside || change?.events.length);
      return () => resolve(result);
    });

    if (hasWrites && !(await op.commit()).ok) return false;
    answers.forEach((answer) => answer());
    return true;
  }
}
