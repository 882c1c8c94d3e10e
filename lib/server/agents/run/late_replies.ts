/**
 * An agent waits for one reply before it sends the next chunk. When the server
 * is late with that reply, the wait is not the agent's silence.
 *
 * @module
 */
import { MAX_SILENCE_SECONDS } from "@/lib/run/rules.ts";
import { deadline, isOpen } from "@/lib/run/run.ts";
import type { Session } from "./run.ts";

const LATE_MS = 1000;

export class LateReplies {
  /** When each was sent, by session, oldest first. */
  readonly #sentAt = new Map<string, number>();

  /** The start, or the last accepted chunk, is being answered. */
  note({ id, run }: Session, now: number): void {
    this.#sentAt.delete(id);
    if (now - run.lastInputAt > LATE_MS) this.#sentAt.set(id, now);
    for (const [oldId, sentAt] of this.#sentAt) {
      if (now - sentAt < 2 * MAX_SILENCE_SECONDS * 1000) break;
      this.#sentAt.delete(oldId);
    }
  }

  /** The run's clock: it stops at the deadline for a full silence after a late reply. */
  timeFor({ id, run }: Session, now: number): number {
    const sentAt = this.#sentAt.get(id) ?? -Infinity;
    const isExcused = isOpen(run) && now <= sentAt + run.rules.silenceMs;
    return isExcused ? Math.min(now, deadline(run)) : now;
  }
}
