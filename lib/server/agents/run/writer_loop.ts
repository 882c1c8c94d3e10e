/**
 * The one way a run opens, and then changes until it closes. Plainly: read the
 * run, give it back the time of any outage, decide, commit with a check, answer.
 * Four things are added to that.
 *
 * - Steps are committed in groups. A commit costs one fsync whatever it holds,
 *   so the more that are waiting, the less each one costs.
 * - A run's steps are taken in the order they arrived, so a chunk that came in
 *   time wins over the close behind it, however long both have waited.
 * - A round takes one step from each run, so a flood delays only itself.
 * - A chunk skips the read if this instance took the chunk before it.
 *
 * @module
 */
import { setTimeout as sleep } from "node:timers/promises";
import type { Credential } from "@/lib/server/agents/identity/credentials.ts";
import { ApiError, storageUnavailable } from "@/lib/server/errors.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import { Conflict, type Database } from "@/lib/server/store/kv.ts";
import type { Check, Key } from "@/lib/server/store/store.ts";
import { type Entry, readValues } from "@/lib/server/store/values.ts";
import { isOpen, type Outage, withLateReply } from "./clock.ts";
import { type Basis, RecentRuns } from "./recent_runs.ts";
import type { AgentRun, Change } from "./run.ts";
import { resume, unchanged } from "./steps.ts";
import { runKey, saveRun, unsavedRun } from "./stored_runs.ts";
import { addEvents } from "./timeline.ts";

/** A commit holds 80 KB of keys, and a step that closes a run has 1.2 KB of them. */
const STEPS_PER_COMMIT = 64;
/** An opening has three checks and up to 80 KB, of the 800 KB in a commit. */
const STEPS_PER_OPENING = 7;
/** A step that skips its read checks the key as well as the run. */
const STEPS_PER_GUESS = 2;
const MAX_ATTEMPTS = 20;
/** A crowd's steps gather this long. No agent minds, and groups cost far less. */
const GATHERING_MS = 25;
/** Added to a late reply's limit, since a second commit slows a busy server further. */
const SLOW_COMMIT_MS = 1000;

export interface Step<T> {
  runId: string;
  /** Read in the same round, which spares a request a second wait for its key. */
  credential?: Key;
  /** It nearly always writes, so a check in that commit can stand for its read. */
  mayGuess?: boolean;
  /** For the step that opens the run. It fails with `Conflict` if a check does. */
  opening?: { agentId: string; checks: Check[] };
  /** It runs again after a lost race. If it throws, nothing changes. */
  decide(run: AgentRun | null, credential?: Credential | null): Decision<T>;
}

interface Decision<T> {
  result: T;
  change?: Change;
  /** The agent writes on only once it has this answer, so a delay is not its silence. */
  isAwaited?: boolean;
  /** Adds to the commit. */
  alongside?(op: Atomic): void;
}

interface Taken<T> {
  result: T;
  /** The run as the step left it. */
  entry: Entry<AgentRun | null>;
}

interface Waiting {
  step: Step<unknown>;
  resolve(taken: Taken<unknown>): void;
  reject(error: unknown): void;
}

interface Surroundings {
  outagesBefore(time: number): Promise<Outage[]>;
  /** Called after every commit, since any may have left a job. */
  onCommit(): void;
}

export class WriterLoop {
  readonly #db: Database;
  readonly #surroundings: Surroundings;
  readonly #recent: RecentRuns;
  #lines = new Map<string, Waiting[]>();
  /** The lines that the last round served. */
  #served = new Map<string, Waiting[]>();
  #hasLateReplies = false;
  #looping?: Promise<void>;
  #roundStartedAt = 0;
  #lastRoundMs = 0;

  constructor(db: Database, surroundings: Surroundings) {
    this.#db = db;
    this.#surroundings = surroundings;
    this.#recent = new RecentRuns(() => db.now());
  }

  /** Takes its place in line at once, and resolves when it is committed. */
  take<T>(step: Step<T>): Promise<Taken<T>> {
    return new Promise((resolve, reject) => {
      // Two openings by one agent would both pass their checks in one commit.
      const name = step.opening?.agentId ?? step.runId;
      const line = this.#lines.get(name) ?? [];
      line.push({ step, resolve, reject } as Waiting);
      this.#lines.set(name, line);
      this.#looping ??= this.#loop();
    });
  }

  /** About how long a step now waits for its round. */
  get lagMs(): number {
    return this.#looping
      ? Math.max(this.#lastRoundMs, this.#db.now() - this.#roundStartedAt)
      : 0;
  }

  async idle(): Promise<void> {
    await this.#looping;
  }

  async #loop(): Promise<void> {
    this.#lastRoundMs = 0;
    while (this.#lines.size > 0) {
      const restMs = this.#restMs();
      // Replies that are late already go out before anything else is written.
      if (restMs > 0 || this.#hasLateReplies) await sleep(Math.max(1, restMs));
      this.#hasLateReplies = false;
      this.#roundStartedAt = this.#db.now();
      const groups = this.#nextRound();
      await Promise.all(groups.map((group) => this.#settle(group)));
      this.#lastRoundMs = this.#db.now() - this.#roundStartedAt;
    }
    this.#looping = undefined;
  }

  /** A few clients that send as fast as they are answered would only be slowed. */
  #restMs(): number {
    if (this.#served.size < 2) return 0;
    for (const name of this.#lines.keys()) if (this.#served.has(name)) return 0;
    const sinceMs = Math.max(0, this.#db.now() - this.#roundStartedAt);
    return GATHERING_MS - sinceMs;
  }

  /** The first step of every line, in groups that each fit a commit. */
  #nextRound(): Waiting[][] {
    const groups: Waiting[][] = [];
    let room = 0;
    [this.#served, this.#lines] = [this.#lines, new Map()];
    for (const [name, line] of this.#served) {
      const waiting = line.shift()!;
      if (line.length > 0) this.#lines.set(name, line);
      const size = this.#sizeOf(waiting.step);
      if (size > room) {
        groups.push([]);
        room = Math.min(STEPS_PER_COMMIT, this.#db.kv.maxChecks);
      }
      groups.at(-1)!.push(waiting);
      room -= size;
    }
    return groups;
  }

  #sizeOf({ opening, mayGuess, runId }: Step<unknown>): number {
    if (opening) return STEPS_PER_OPENING;
    return mayGuess && this.#recent.has(runId) ? STEPS_PER_GUESS : 1;
  }

  /** Answers every step of the group, one way or the other. */
  async #settle(group: Waiting[], attempt = 1): Promise<void> {
    try {
      if (await this.#commit(group)) return;
      if (group.length === 1 && group[0].step.opening) throw new Conflict();
      if (attempt === MAX_ATTEMPTS) {
        throw storageUnavailable(new Error("a run's check keeps failing"));
      }
    } catch (error) {
      // One unreadable run must not take its neighbours down with it.
      const isOutage = error instanceof ApiError;
      if (isOutage || group.length === 1) {
        return group.forEach(({ reject }) => reject(error));
      }
    }
    // The store does not say which check failed, so halving finds the contested one.
    const middle = Math.ceil(group.length / 2);
    const halves = [group.slice(0, middle), group.slice(middle)];
    await Promise.all(
      halves.filter((half) => half.length > 0)
        .map((half) => this.#settle(half, attempt + 1)),
    );
  }

  /** Returns false, having answered no one, if it lost a race. */
  async #commit(group: Waiting[]): Promise<boolean> {
    const steps = group.map(({ step }) => step);
    const guesses = steps.map((step) => this.#guess(step));
    const reads = await this.#read(steps, guesses);
    const outages =
      reads.some(({ entry }) => entry.value && isOpen(entry.value))
        ? await this.#surroundings.outagesBefore(this.#roundStartedAt)
        : [];
    const op = this.#db.kv.atomic();

    const answers = group.map(({ step, resolve, reject }, i) => {
      const { entry, credential } = reads[i];
      const leave = (answer: () => void): () => void => {
        if (guesses[i]) op.check(entry);
        return answer;
      };
      if (guesses[i]) op.check(credential!);
      const resumed = entry.value && isOpen(entry.value)
        ? resume(entry.value, outages)
        : { run: entry.value, events: [] };
      let decision: Decision<unknown>;
      try {
        decision = step.decide(resumed.run, credential?.value);
      } catch (error) {
        return leave(() => reject(error));
      }
      const { result, change, alongside, isAwaited } = decision;
      if (step.opening) op.check(...step.opening.checks);
      alongside?.(op);
      let run = change?.run ?? resumed.run;
      if (!run || run === entry.value) {
        return leave(() => resolve({ result, entry }));
      }
      if (isAwaited) run = withLateReply(run, this.#db.now());
      saveRun(op, entry, run);
      addEvents(op, run, [...resumed.events, ...change?.events ?? []]);
      return (versionstamp: string | null) => {
        const saved = { ...entry, value: run, versionstamp };
        resolve({ result, entry: saved });
        if (credential && isOpen(run)) {
          this.#recent.keep(run.id, { entry: saved, credential });
        }
        if (isAwaited) this.#excuseIfLate(run);
      };
    });

    let versionstamp: string | null = null;
    const hasGuessed = guesses.some(Boolean);
    if (op.writes.length > 0 || hasGuessed) {
      const committed = await op.commit();
      if (!committed.ok && hasGuessed) this.#recent.distrust();
      if (!committed.ok) return false;
      versionstamp = committed.versionstamp;
      this.#surroundings.onCommit();
    }
    answers.forEach((answer) => answer(versionstamp));
    return true;
  }

  /** If the commit itself was slow, the run's very next step says so, for all instances. */
  #excuseIfLate(answered: AgentRun): void {
    const now = this.#db.now();
    if (withLateReply(answered, now - SLOW_COMMIT_MS) === answered) return;
    const step: Step<void> = {
      runId: answered.id,
      decide: (run) => ({
        result: undefined,
        change: run ? unchanged(withLateReply(run, now)) : undefined,
      }),
    };
    // If it fails the database is away, and the pulse excuses that.
    const excuse = { step, resolve() {}, reject() {} };
    this.#lines.set(answered.id, [
      excuse,
      ...this.#lines.get(answered.id) ?? [],
    ]);
    this.#hasLateReplies = true;
  }

  #guess({ runId, mayGuess, credential }: Step<unknown>): Basis | undefined {
    const basis = this.#recent.take(runId);
    const isSameKey = basis?.credential.key.at(-1) === credential?.at(-1);
    return mayGuess && isSameKey ? basis : undefined;
  }

  /** One trip, or none if every run is new or guessed. */
  async #read(
    steps: Step<unknown>[],
    guesses: (Basis | undefined)[],
  ): Promise<Basis[]> {
    const keys: Key[] = [];
    for (const [i, { runId, opening, credential }] of steps.entries()) {
      if (guesses[i]) continue;
      if (!opening) keys.push(runKey(runId));
      if (credential) keys.push(credential);
    }
    const found = await readValues<AgentRun & Credential>(this.#db, keys);
    let next = 0;
    return steps.map(({ runId, opening, credential }, i) =>
      guesses[i] ?? {
        entry: opening ? unsavedRun(runId) : found[next++],
        credential: credential && found[next++],
      }
    );
  }
}
