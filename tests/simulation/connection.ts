/** One instance's line to a real database, with the faults of a network. */
import type { Dice } from "@/tests/support/dice.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import type {
  Commit,
  Key,
  Row,
  Store,
  Value,
} from "@/lib/server/store/store.ts";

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

/** Tampers with a commit, to plant a fault. */
export type Sabotage = (commit: Commit) => Commit;

export interface Network {
  database: Store;
  isCalm: boolean;
  /** `low` refuses new writing early. `full` fails every commit. */
  disk: "roomy" | "low" | "full";
  lateCommits: Set<Promise<unknown>>;
  sabotage?: Sabotage;
  count(event: string): void;
}

export class Connection implements Store {
  readonly resendsForMs = DAY_MS;
  #callsLeft = Infinity;

  constructor(readonly network: Network, readonly dice: Dice) {}

  /** The process dies: after this many more calls, none reaches the database. */
  dieAfter(calls: number): void {
    this.#callsLeft = calls;
  }

  get kind(): Store["kind"] {
    return this.network.database.kind;
  }

  get maxChecks(): number {
    return this.network.database.maxChecks;
  }

  async get(keys: Key[]): Promise<Row<Value | null>[]> {
    this.#beforeRead();
    const rows = await this.network.database.get(keys);
    await this.#dawdle();
    return rows;
  }

  list: Store["list"] = (range, options) => {
    this.#beforeRead();
    return this.network.database.list(range, options);
  };

  commit(commit: Commit): Promise<string | null> {
    const { database, sabotage } = this.network;
    return this.#send(() => database.commit(sabotage?.(commit) ?? commit));
  }

  isNearlyFull(): boolean {
    return this.network.disk !== "roomy";
  }

  close(): Promise<void> {
    this.dieAfter(0);
    return Promise.resolve();
  }

  async #send<T>(commit: () => Promise<T>): Promise<T> {
    await this.#dawdle();
    this.#requireLife();
    const { isCalm, disk, lateCommits, count } = this.network;
    if (disk === "full") throw new Error("simulated: the disk is full");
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
      await database.get([["dawdle"]]);
    }
  }
}
