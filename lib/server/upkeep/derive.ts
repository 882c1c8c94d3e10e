import {
  addToTally,
  emptyTally,
  type Tally,
  yearOf,
} from "@/lib/record/tally.ts";
import { emailKey, type User } from "../accounts/users.ts";
import type { Derived } from "../agents/derived.ts";
import {
  type Agent,
  derivedFromAgent,
} from "@/lib/server/agents/identity/identity.ts";
import type { AgentRun } from "@/lib/server/agents/run/run.ts";
import { derivedFromRun } from "@/lib/server/agents/run/stored_runs.ts";
import type { Counter, Counts } from "../counters.ts";
import { jobKey } from "@/lib/server/agents/queue.ts";
import { isKey, key } from "@/lib/server/store/keys.ts";
import type { Stored } from "@/lib/server/store/value_format.ts";
import type { Pair } from "@/lib/server/store/values.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { type Head, headCounts, headIndex } from "../records/heads.ts";

/**
 * Works out every derived entry from the data, which it must see in key order.
 * A restore writes the result, and `doctor` compares it with what is stored.
 */
export class Deriver {
  readonly counts: Counts = {};
  /** Only one author's tallies are in memory at a time. */
  #author = "";
  #tallies = new Map<number, Tally>();

  /** Jobs move as they are leased, so they can be made but not compared. */
  constructor(readonly options: { withJobs?: boolean } = {}) {}

  /**
   * Takes one entry, and gives the derived ones that are now complete. If the
   * entry is damaged it throws, and goes on as if it had never seen it.
   */
  add([family, author]: Key, stored: Stored<unknown>): Pair[] {
    switch (family) {
      case "users": {
        const { id, email } = stored.value as User;
        const index: Pair[] = [[emailKey(email), id]];
        return this.#take({ index, counts: { users: 1 } });
      }
      case "records":
        return this.#addRecord(author as string, stored as Stored<Head>);
      case "agents":
        return this.#take(derivedFromAgent(stored.value as Agent));
      case "agent_sessions":
        return this.#take(derivedFromRun(stored.value as AgentRun));
      case "feedback":
        return this.#take({ index: [], counts: { feedback: 1 } });
      default:
        return [];
    }
  }

  /** Gives the entries that are still held back. */
  finish(): Pair[] {
    const tallies = [...this.#tallies];
    this.#tallies.clear();
    return tallies.map((
      [year, tally],
    ) => [key("tallies", this.#author, year), tally]);
  }

  #addRecord(author: string, head: Stored<Head>): Pair[] {
    const { summary } = head.value;
    const year = yearOf(summary.day);
    const isSameAuthor = author === this.#author;
    const before = isSameAuthor ? this.#tallies.get(year) : undefined;
    const tally = addToTally(before ?? emptyTally(year), summary);
    const index = this.#take({
      index: headIndex(author, head.value),
      counts: headCounts([head]),
    });
    const finished = isSameAuthor ? [] : this.finish();
    this.#author = author;
    this.#tallies.set(year, tally);
    return [...finished, ...index];
  }

  #take({ index, counts, job }: Derived): Pair[] {
    const pairs: Pair[] = job && this.options.withJobs
      ? [...index, [jobKey(job), job]]
      : index;
    const isSound = pairs.every(([at]) => isKey(at)) &&
      Object.values(counts).every(Number.isSafeInteger);
    if (!isSound) throw new Error("a field is missing or of the wrong kind");
    this.#count(counts);
    return pairs;
  }

  #count(counts: Counts): void {
    for (const [name, amount] of Object.entries(counts)) {
      this.counts[name as Counter] = (this.counts[name as Counter] ?? 0) +
        amount;
    }
  }
}
