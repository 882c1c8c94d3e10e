import { LateReplies } from "@/lib/server/agents/run/late_replies.ts";
import { WriterLoop } from "@/lib/server/agents/run/writer_loop.ts";
import type { Services } from "@/lib/server/services.ts";
import { Pool } from "./pool.ts";

/** Sealing is mostly computing, so many more at once would only delay chunks. */
const SEALS_AT_ONCE = 8;

/** Longer than any live run goes without its close job coming due. */
const AWAKE_MS = 90_000;

/** The work that one instance has in hand. Losing it all loses no data. */
interface Workers {
  writer: WriterLoop;
  lateReplies: LateReplies;
  pools: { storage: Pool; model: Pool };
  /** Aborted on shutdown. */
  stopping: AbortController;
  /** The rounds and timer loops under way. */
  rounds: Set<Promise<unknown>>;
  /** Until this `performance.now()`, the timer loops look for jobs. */
  awakeUntil: number;
}

const instances = new WeakMap<Services, Workers>();

export function workersOf(services: Services): Workers {
  let workers = instances.get(services);
  if (!workers) {
    workers = {
      writer: new WriterLoop(services),
      lateReplies: new LateReplies(),
      pools: {
        storage: new Pool(SEALS_AT_ONCE),
        model: new Pool(services.settings.modelCallsAtOnce),
      },
      stopping: new AbortController(),
      rounds: new Set(),
      awakeUntil: 0,
    };
    instances.set(services, workers);
  }
  return workers;
}

/**
 * A hosted database bills each read, so the timer loops rest while no agent is
 * about. What they then miss, the sweep finds within a minute.
 */
export function stayAwake(services: Services): void {
  workersOf(services).awakeUntil = performance.now() + AWAKE_MS;
}
