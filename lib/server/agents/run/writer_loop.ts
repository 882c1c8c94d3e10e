/**
 * Every change to an open run is a step of this loop. A step reads the run,
 * pauses it for any outage, decides, commits with a check, and answers.
 *
 * - Each run has a queue, so a chunk that came in time wins over the close behind
 *   it, however long both have waited.
 * - A round takes one step from each queue, so a flood delays only its sender.
 * - A round's steps share commits, since a commit costs one fsync whatever it holds.
 *
 * @module
 */
import { setTimeout as sleep } from "node:timers/promises";
import { isOutage, storageUnavailable } from "../../errors.ts";
import type { Atomic } from "../../store/atomic.ts";
import { Conflict, type Database } from "../../store/kv.ts";
import type { Check, Key } from "../../store/store.ts";
import { type Entry, toEntry } from "../../store/values.ts";
import type { Credential } from "../identity/credentials.ts";
import { isOpen, type Outage, withLateReply } from "./clock.ts";
import type { AgentRun, Change } from "./run.ts";
import { RunCache, type StepInput } from "./run_cache.ts";
import { resume, unchanged } from "./steps.ts";
import { runKey, saveRun, toRun, unsavedRun } from "./stored_runs.ts";
import { appendEvents } from "./timeline.ts";

/** A commit holds 80 KB of keys, and a step that closes a run has 1.2 KB of them. */
const STEPS_PER_COMMIT = 64;
/** An opening has three checks and up to 80 KB, of the 800 KB in a commit. */
const STEPS_PER_OPENING = 7;
/** A step that uses the cache has two checks: its run and its agent's key. */
const STEPS_PER_CACHED = 2;
const MAX_ATTEMPTS = 20;
/** Under a crowd, rounds start this far apart, because larger groups cost far less. */
const GATHERING_MS = 25;
/** A commit may take this much longer before it is excused, as that takes another commit. */
const SLOW_COMMIT_MS = 1000;

export interface Step<T> {
  runId: string;
  /** The key of a credential to read together with the run. */
  credential?: Key;
  /** For steps that nearly always commit, where a check can replace the read. */
  mayUseCache?: boolean;
  /** For the step that opens the run. It fails with `Conflict` if a check does. */
  opening?: { agentId: string; checks: Check[] };
  /** It runs again after a lost race. If it throws, nothing changes. */
  decide(run: AgentRun | null, credential?: Credential | null): Decision<T>;
}

interface Decision<T> {
  result: T;
  change?: Change;
  /** The agent cannot write on without this answer, so a delay must not count as its silence. */
  isAgentWaiting?: boolean;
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

interface Hooks {
  outagesBefore(time: number): Promise<Outage[]>;
  isStorageFull(): Promise<boolean>;
  /** Called after every commit, since any may have left a job. */
  onCommit(): void;
}

export class WriterLoop {
  /** Whether agents have used up their allowance. Read again after a run has grown. */
  isStorageFull = false;
  #hasStoredPage = false;
  readonly #db: Database;
  readonly #hooks: Hooks;
  readonly #cache: RunCache;
  #queues = new Map<string, Waiting[]>();
  /** The queues that the last round took a step from. */
  #served = new Map<string, Waiting[]>();
  #hasLateReplies = false;
  #looping?: Promise<void>;
  #roundStartedAt = 0;
  #lastRoundMs = 0;

  constructor(db: Database, hooks: Hooks) {
    this.#db = db;
    this.#hooks = hooks;
    this.#cache = new RunCache(() => db.now());
  }

  /** Queues a step, and resolves when it is committed. */
  take<T>(step: Step<T>): Promise<Taken<T>> {
    return new Promise((resolve, reject) => {
      // Two openings by one agent would both pass their checks in one commit.
      const name = step.opening?.agentId ?? step.runId;
      const queue = this.#queues.get(name) ?? [];
      queue.push({ step, resolve, reject } as Waiting);
      this.#queues.set(name, queue);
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
    while (this.#queues.size > 0) {
      if (this.#hasStoredPage || this.isStorageFull) await this.#checkStorage();
      const waitMs = this.#gatheringMs();
      // Even a short sleep lets late replies go out before the next commit begins.
      if (waitMs > 0 || this.#hasLateReplies) await sleep(Math.max(1, waitMs));
      this.#hasLateReplies = false;
      this.#roundStartedAt = this.#db.now();
      const groups = this.#nextRound();
      await Promise.all(groups.map((group) => this.#settle(group)));
      this.#lastRoundMs = this.#db.now() - this.#roundStartedAt;
    }
    this.#looping = undefined;
  }

  async #checkStorage(): Promise<void> {
    this.#hasStoredPage = false;
    // If the database is down, the steps will find that out for themselves.
    this.isStorageFull = await this.#hooks.isStorageFull().catch(() => false);
  }

  /**
   * How long to wait for more steps before the next round. There is no wait if
   * a run from the last round already has another step, since waiting would
   * only slow it down.
   */
  #gatheringMs(): number {
    if (this.#served.size < 2) return 0;
    for (const name of this.#queues.keys()) {
      if (this.#served.has(name)) return 0;
    }
    const sinceMs = Math.max(0, this.#db.now() - this.#roundStartedAt);
    return GATHERING_MS - sinceMs;
  }

  /** The first step of every queue, in groups that each fit a commit. */
  #nextRound(): Waiting[][] {
    const groups: Waiting[][] = [];
    let room = 0;
    [this.#served, this.#queues] = [this.#queues, new Map()];
    for (const [name, queue] of this.#served) {
      const waiting = queue.shift()!;
      if (queue.length > 0) this.#queues.set(name, queue);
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

  #sizeOf({ opening, mayUseCache, runId }: Step<unknown>): number {
    if (opening) return STEPS_PER_OPENING;
    return mayUseCache && this.#cache.has(runId) ? STEPS_PER_CACHED : 1;
  }

  /** Resolves or rejects every step of the group. */
  async #settle(group: Waiting[], attempt = 1): Promise<void> {
    try {
      if (await this.#commit(group)) return;
      if (group.length === 1 && group[0].step.opening) throw new Conflict();
      if (attempt === MAX_ATTEMPTS) {
        throw storageUnavailable(new Error("a run's check keeps failing"));
      }
    } catch (error) {
      // Any fault but an outage is one run's, and halving will isolate it.
      if (isOutage(error) || group.length === 1) {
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
    const cached = steps.map((step) => this.#fromCache(step));
    const reads = await this.#read(steps, cached);
    const outages =
      reads.some(({ entry }) => entry.value && isOpen(entry.value))
        ? await this.#hooks.outagesBefore(this.#roundStartedAt)
        : [];
    const op = this.#db.kv.atomic();

    const answers = group.map(({ step, resolve, reject }, i) => {
      const { entry, credential } = reads[i];
      const withoutChange = (answer: () => void): () => void => {
        if (cached[i]) op.check(entry);
        return answer;
      };
      if (cached[i]) op.check(credential!);
      const resumed = entry.value && isOpen(entry.value)
        ? resume(entry.value, outages)
        : { run: entry.value, events: [] };
      let decision: Decision<unknown>;
      try {
        decision = step.decide(resumed.run, credential?.value);
      } catch (error) {
        return withoutChange(() => reject(error));
      }
      const { result, change, alongside, isAgentWaiting } = decision;
      if (step.opening) op.check(...step.opening.checks);
      alongside?.(op);
      let run = change?.run ?? resumed.run;
      if (!run || run === entry.value) {
        return withoutChange(() => resolve({ result, entry }));
      }
      if (isAgentWaiting) run = withLateReply(run, this.#db.now());
      const events = [...resumed.events, ...change?.events ?? []];
      const stored = appendEvents(op, entry, { run, events });
      saveRun(op, entry, stored);
      this.#hasStoredPage ||= stored.value.pages !== run.pages;
      return (versionstamp: string | null) => {
        const saved = { key: entry.key, versionstamp, ...stored };
        resolve({ result, entry: saved });
        if (credential && !credential.value?.isUnused && isOpen(run)) {
          this.#cache.keep(run.id, { entry: saved, credential });
        }
        if (isAgentWaiting) this.#excuseIfLate(run);
      };
    });

    let versionstamp: string | null = null;
    const usesCache = cached.some(Boolean);
    if (op.writes.length > 0 || usesCache) {
      const committed = await op.commit();
      if (!committed.ok && usesCache) this.#cache.suspend();
      if (!committed.ok) return false;
      versionstamp = committed.versionstamp;
      this.#hooks.onCommit();
    }
    answers.forEach((answer) => answer(versionstamp));
    return true;
  }

  /** After a slow commit, the run's next step stores that its silence counts from now. */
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
    // If this step fails, the database is down, which pauses the run anyway.
    const excuse = { step, resolve() {}, reject() {} };
    this.#queues.set(answered.id, [
      excuse,
      ...this.#queues.get(answered.id) ?? [],
    ]);
    this.#hasLateReplies = true;
  }

  #fromCache(
    { runId, mayUseCache, credential }: Step<unknown>,
  ): StepInput | undefined {
    const input = this.#cache.take(runId);
    const isSameKey = input?.credential.key.at(-1) === credential?.at(-1);
    return mayUseCache && isSameKey ? input : undefined;
  }

  /** One trip, or none if every run is new or cached. */
  async #read(
    steps: Step<unknown>[],
    cached: (StepInput | undefined)[],
  ): Promise<StepInput[]> {
    const keys: Key[] = [];
    for (const [i, { runId, opening, credential }] of steps.entries()) {
      if (cached[i]) continue;
      if (!opening) keys.push(runKey(runId));
      if (credential) keys.push(credential);
    }
    const rows = await this.#db.kv.getMany(keys);
    let next = 0;
    return steps.map(({ runId, opening, credential }, i) =>
      cached[i] ?? {
        entry: opening ? unsavedRun(runId) : toRun(this.#db, rows[next++]),
        credential: credential && toEntry(rows[next++], this.#db.now()),
      }
    );
  }
}
