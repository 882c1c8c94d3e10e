import { MINUTE_MS } from "@/lib/record/time.ts";
import type { Credential } from "@/lib/server/agents/identity/credentials.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { AgentRun } from "./run.ts";

/** What a step is decided on. */
export interface Basis {
  entry: Entry<AgentRun | null>;
  credential?: Entry<Credential | null>;
}

/**
 * Live runs as this instance last committed them, each with its agent's key, so
 * that the next chunk needs no read. They are only guesses: whoever uses one
 * must check both entries in its commit.
 */
export class RecentRuns {
  #bases = new Map<string, Required<Basis>>();
  #isTrusted = true;
  #since = -Infinity;

  constructor(readonly now: () => number) {}

  has(runId: string): boolean {
    return this.#bases.has(runId);
  }

  /** Each guess is given out once, so a step that is tried again reads. */
  take(runId: string): Required<Basis> | undefined {
    const basis = this.#bases.get(runId);
    this.#bases.delete(runId);
    return basis;
  }

  keep(runId: string, basis: Required<Basis>): void {
    // Another instance may close a run, and then no step would come to take it.
    if (this.now() - this.#since > MINUTE_MS) this.#startOver(true);
    if (this.#isTrusted) this.#bases.set(runId, basis);
  }

  /** A guess was wrong. Other instances share these runs, so for a while reading is cheaper. */
  distrust(): void {
    this.#startOver(false);
  }

  #startOver(isTrusted: boolean): void {
    this.#bases.clear();
    this.#isTrusted = isTrusted;
    this.#since = this.now();
  }
}
