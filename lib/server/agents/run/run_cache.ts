import { MINUTE_MS } from "@/lib/record/time.ts";
import type { Entry } from "../../store/values.ts";
import type { Credential } from "../identity/credentials.ts";
import type { AgentRun } from "./run.ts";

/** What a step is decided on. */
export interface StepInput {
  entry: Entry<AgentRun | null>;
  credential?: Entry<Credential | null>;
}

/**
 * Live runs as this instance last committed them, each with its agent's
 * credential, so that the next chunk needs no read. Another instance may have
 * changed either, so whoever uses them must check both in the commit.
 */
export class RunCache {
  #inputs = new Map<string, Required<StepInput>>();
  #isOn = true;
  #since = -Infinity;

  constructor(readonly now: () => number) {}

  has(runId: string): boolean {
    return this.#inputs.has(runId);
  }

  /** Removes what it returns, so a step that is tried again reads the database. */
  take(runId: string): Required<StepInput> | undefined {
    const input = this.#inputs.get(runId);
    this.#inputs.delete(runId);
    return input;
  }

  keep(runId: string, input: Required<StepInput>): void {
    // Emptying it every minute drops the runs that other instances have closed.
    if (this.now() - this.#since > MINUTE_MS) this.#startOver(true);
    if (this.#isOn) this.#inputs.set(runId, input);
  }

  /** Turns it off for a minute. When instances share runs, reading is cheaper than failing checks. */
  suspend(): void {
    this.#startOver(false);
  }

  #startOver(isOn: boolean): void {
    this.#inputs.clear();
    this.#isOn = isOn;
    this.#since = this.now();
  }
}
