/**
 * The one way an open session changes. Plainly: read the session, decide,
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
import { ApiError, storageUnavailable } from "../errors.ts";
import { type Entry, readValues } from "../kv/values.ts";
import type { Store } from "../services.ts";
import type { Credential } from "./identity.ts";
import type { Change, Session } from "./session.ts";
import { saveSession, sessionKey } from "./sessions.ts";
import { addEvents } from "./timeline.ts";

/** A commit holds 80 KB of keys, and a step that closes a run has 1 KB of them. */
const STEPS_PER_COMMIT = 64;
const MAX_ATTEMPTS = 20;

export interface Step<T> {
  sessionId: string;
  /** Read in the same round, which spares a request a second wait for its key. */
  credential?: Deno.KvKey;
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
  alongside?(op: Deno.AtomicOperation): void;
}

interface Waiting {
  step: Step<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class WriterLoop {
  readonly #store: Store;
  readonly #lines = new Map<string, Waiting[]>();
  #looping?: Promise<void>;
  #roundStartedAt = 0;
  #lastRoundMs = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Takes its place in line at once, and resolves when it is committed. */
  take<T>(step: Step<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const line = this.#lines.get(step.sessionId) ?? [];
      line.push({ step, resolve, reject });
      this.#lines.set(step.sessionId, line);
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
    const groupSize = Math.min(STEPS_PER_COMMIT, this.#store.kv.maxChecks);
    this.#lastRoundMs = 0;
    while (this.#lines.size > 0) {
      this.#roundStartedAt = performance.now();
      const groups: Waiting[][] = [];
      for (const [sessionId, line] of this.#lines) {
        if ((groups.at(-1)?.length ?? Infinity) >= groupSize) {
          groups.push([]);
        }
        groups.at(-1)!.push(line.shift()!);
        if (line.length === 0) this.#lines.delete(sessionId);
      }
      await Promise.all(groups.map((group) => this.#settle(group)));
      this.#lastRoundMs = performance.now() - this.#roundStartedAt;
    }
    this.#looping = undefined;
  }

  /** Answers every step of the group, one way or the other. */
  async #settle(group: Waiting[], attempt = 1): Promise<void> {
    try {
      if (await this.#commit(group)) return;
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
    const entries = await readValues<Session & Credential>(this.#store, [
      ...group.map(({ step }) => sessionKey(step.sessionId)),
      ...group.flatMap(({ step }) => step.credential ? [step.credential] : []),
    ]);
    const credentials = entries.splice(group.length).values();
    const op = this.#store.kv.atomic();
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
