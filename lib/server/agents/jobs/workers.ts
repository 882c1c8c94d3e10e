import pLimit, { type LimitFunction } from "p-limit";
import { Pulse } from "@/lib/server/agents/run/pulse.ts";
import { WriterLoop } from "@/lib/server/agents/run/writer_loop.ts";
import type { Log } from "@/lib/server/log.ts";
import type { ModelServices } from "@/lib/server/model/services.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { Pool } from "./pool.ts";

/** Sealing is mostly computing, so many more at once would only delay chunks. */
const SEALS_AT_ONCE = 16;
/** A crowd that arrives together must not bury the live runs' reads under its own. */
const STARTS_READING_AT_ONCE = 16;

/** The services that agents' requests and jobs need. */
export interface AgentServices extends ModelServices {
  log: Log;
  workers: Workers;
}

/** The work that one instance has in hand. Losing it all loses no data. */
export class Workers {
  readonly pulse: Pulse;
  readonly writer: WriterLoop;
  readonly pools: { storage: Pool; model: Pool };
  readonly startReads: LimitFunction = pLimit(STARTS_READING_AT_ONCE);
  /** Aborted on shutdown. */
  readonly stopping = new AbortController();
  readonly #tracked = new Set<Promise<unknown>>();
  #bell = Promise.withResolvers<void>();

  constructor(db: Database, modelCallsAtOnce: number) {
    this.pulse = new Pulse(db);
    this.writer = new WriterLoop(db, {
      outagesBefore: (time) => this.pulse.outagesBefore(time),
      onCommit: () => this.wake(),
    });
    this.pools = {
      storage: new Pool(SEALS_AT_ONCE),
      model: new Pool(modelCallsAtOnce),
    };
  }

  /** Says that there may be a new job. */
  wake(): void {
    this.#bell.resolve();
  }

  /** Resolves at the next `wake`. */
  nextWake(): Promise<void> {
    this.#bell = Promise.withResolvers();
    return this.#bell.promise;
  }

  /** Makes `stop` wait for `work`, which must not reject. */
  track(work: Promise<void>): Promise<void> {
    const tracked = work.finally(() => this.#tracked.delete(tracked));
    this.#tracked.add(tracked);
    return tracked;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await Promise.all(this.#tracked);
    const { pools, writer } = this;
    await Promise.all([pools.storage.idle(), pools.model.idle()]);
    await writer.idle();
  }
}
