/** One instance's line to a real database, with the faults of a network. */
import type { Dice } from "@/tests/support/dice.ts";

/** Out of every hundred commits. */
const COMMIT_FATES = {
  sound: 80,
  /** Nothing is written, and the caller gets an error. */
  lost: 4,
  /** It is written, and the caller gets an error. */
  unanswered: 4,
  /** The caller gets an error, and it is written a little later. */
  late: 3,
  /** The answer is lost, so the client sends it again, as Deno's does. */
  resent: 9,
};
const FAILED_READS = 0.01;

/** Tampers with a commit that is being built, to plant a fault. */
export type Sabotage = (op: Deno.AtomicOperation) => void;

export interface Network {
  database: Deno.Kv;
  isCalm: boolean;
  lateCommits: Set<Promise<unknown>>;
  sabotage?: Sabotage;
  count(event: string): void;
}

/** Has as much of `Deno.Kv` as the server uses. */
export class Connection {
  #callsLeft = Infinity;

  constructor(readonly network: Network, readonly dice: Dice) {}

  /** The process dies: after this many more calls, none reaches the database. */
  dieAfter(calls: number): void {
    this.#callsLeft = calls;
  }

  async get(key: Deno.KvKey): Promise<unknown> {
    return (await this.getMany([key]))[0];
  }

  async getMany(keys: Deno.KvKey[]): Promise<unknown[]> {
    this.#beforeRead();
    const entries = await this.network.database.getMany(keys);
    await this.#dawdle();
    return entries;
  }

  list(selector: Deno.KvListSelector, options: Deno.KvListOptions): unknown {
    this.#beforeRead();
    return this.network.database.list(selector, options);
  }

  atomic(): Deno.AtomicOperation {
    const op = this.network.database.atomic();
    const commit = op.commit.bind(op);
    op.commit = () => this.#send(commit);
    this.network.sabotage?.(op);
    return op;
  }

  close(): void {
    this.dieAfter(0);
  }

  async #send<T>(commit: () => Promise<T>): Promise<T> {
    await this.#dawdle();
    this.#requireLife();
    const { isCalm, lateCommits, count } = this.network;
    const fate = isCalm ? "sound" : this.dice.weighted(COMMIT_FATES);
    count(`${fate} commits`);
    if (fate === "sound") return commit();
    if (fate === "resent" || fate === "unanswered") await commit();
    if (fate === "resent") return this.#dawdle().then(commit);
    if (fate === "late") {
      const landing = this.#dawdle(12).then(commit)
        .finally(() => lateCommits.delete(landing));
      lateCommits.add(landing);
    }
    throw new Error("simulated: the connection broke");
  }

  #beforeRead(): void {
    this.#requireLife();
    if (this.network.isCalm || !this.dice.chance(FAILED_READS)) return;
    this.network.count("failed reads");
    throw new Error("simulated: the read failed");
  }

  #requireLife(): void {
    if (this.#callsLeft-- <= 0) throw new Error("simulated: the process died");
  }

  /** Lets other calls overtake. Timers would make a run far slower. */
  async #dawdle(turns = 4): Promise<void> {
    const { isCalm, database } = this.network;
    if (isCalm || this.dice.chance(0.7)) return;
    for (let left = this.dice.below(turns); left >= 0; left--) {
      await database.get(["dawdle"]);
    }
  }
}
