import {
  addToTally,
  emptyTally,
  type Tally,
  yearOf,
} from "@/lib/range/tally.ts";
import { emailKey, type User } from "../accounts/users.ts";
import type { Derived } from "../agents/derived.ts";
import { type Agent, derivedFromAgent } from "../agents/identity.ts";
import type { Session } from "../agents/session.ts";
import { derivedFromSession } from "../agents/sessions.ts";
import type { Counter, Counts } from "../counters.ts";
import { jobKey } from "../jobs/queue.ts";
import { key } from "../kv/keys.ts";
import type { Pair, Stored } from "../kv/values.ts";
import { type Head, headCounts, headIndex } from "../records/heads.ts";

/**
 * Works out every derived entry from the data, which it must see in key order.
 * A restore writes the result, and `doctor` compares it with what is stored.
 */
export class Deriver {
  readonly counts: Counts = {};
  /** Only one owner's tallies are in memory at a time. */
  #owner = "";
  #tallies = new Map<number, Tally>();

  /** Jobs move as they are leased, so they can be made but not compared. */
  constructor(readonly options: { withJobs?: boolean } = {}) {}

  /** Takes one entry, and gives the derived ones that are now complete. */
  add([family, owner]: Deno.KvKey, stored: Stored<unknown>): Pair[] {
    switch (family) {
      case "users": {
        const { id, email } = stored.value as User;
        this.#count({ users: 1 });
        return [[emailKey(email), id]];
      }
      case "records":
        return this.#addRecord(owner as string, stored as Stored<Head>);
      case "agents":
        return this.#take(derivedFromAgent(stored.value as Agent));
      case "agent_sessions":
        return this.#take(derivedFromSession(stored.value as Session));
      case "feedback":
        this.#count({ feedback: 1 });
        return [];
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
    ) => [key("tallies", this.#owner, year), tally]);
  }

  #addRecord(owner: string, head: Stored<Head>): Pair[] {
    const finished = owner === this.#owner ? [] : this.finish();
    this.#owner = owner;
    const { summary } = head.value;
    const year = yearOf(summary.day);
    const tally = this.#tallies.get(year) ?? emptyTally(year);
    this.#tallies.set(year, addToTally(tally, summary));
    this.#count(headCounts([head]));
    return [...finished, ...headIndex(owner, head.value)];
  }

  #take({ index, counts, job }: Derived): Pair[] {
    this.#count(counts);
    return job && this.options.withJobs
      ? [...index, [jobKey(job), job]]
      : index;
  }

  #count(counts: Counts): void {
    for (const [name, amount] of Object.entries(counts)) {
      this.counts[name as Counter] = (this.counts[name as Counter] ?? 0) +
        amount;
    }
  }
}
