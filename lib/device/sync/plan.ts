/** What sync does next. It is pure: round.ts gathers the facts and does the work. */

export type Step =
  | "pull"
  | "return keys"
  | "rekey"
  | "push"
  | "convert"
  | "make search copies";

/** What one round of sync has learnt so far. */
export interface Round {
  /** Nothing is sent before a pull has shown the keys and the tombstones. */
  mustPull: boolean;
  /** Something woke sync since the last pull began. */
  isStale: boolean;
  /** The feed has more pages, or this round's own writes to read back. */
  hasMore: boolean;
  /** What the server had no room for gets one more try. */
  retriesRoom: boolean;
  /** This device has no room for the next page of the feed. */
  isFull: boolean;
}

/** What the replica says. */
export interface Facts {
  /** Words were stored after the server last named the account's key. */
  isUnconfirmed: boolean;
  hasLostKeys: boolean;
  hasExposed: boolean;
  hasOperations: boolean;
  mayConvert: boolean;
  hasUnindexed: boolean;
  /** A run is under way, and long work would be felt in the keys. */
  isWriting: boolean;
}

export type SyncEvent =
  | { type: "woken"; isPoll: boolean }
  | { type: "began"; step: Step }
  | { type: "pulled"; hasMore: boolean }
  | { type: "pushed"; room?: "lacking" | "freed" }
  /** Another tab, or a command, changed the replica while the step was under way. */
  | { type: "overtaken" }
  | { type: "out of room" }
  | { type: "tidied" };

export const NEW_ROUND: Round = {
  mustPull: true,
  isStale: false,
  hasMore: false,
  retriesRoom: false,
  isFull: false,
};

/** Undefined once there is nothing left to do. Unsent work comes before reading. */
export function nextStep(round: Round, facts: Facts): Step | undefined {
  if (round.mustPull) return "pull";
  if (facts.hasLostKeys) return round.hasMore ? "pull" : "return keys";
  if (facts.hasExposed) return "rekey";
  if (facts.hasOperations) return "push";
  // Only now, or a writer who gives command after command would hold up the rest.
  if (round.isStale || facts.isUnconfirmed) return "pull";
  if (facts.isWriting) return undefined;
  if (round.hasMore) return "pull";
  if (facts.mayConvert) return "convert";
  return facts.hasUnindexed && !round.isFull ? "make search copies" : undefined;
}

export function after(round: Round, event: SyncEvent): Round {
  switch (event.type) {
    case "woken":
      return {
        ...round,
        isStale: true,
        retriesRoom: round.retriesRoom || !event.isPoll,
      };
    case "began":
      return event.step === "pull"
        ? { ...round, mustPull: false, isStale: false }
        : round;
    case "pulled":
      return { ...round, hasMore: event.hasMore, isFull: false };
    case "pushed":
      return {
        ...round,
        hasMore: true,
        retriesRoom: event.room ? event.room === "freed" : round.retriesRoom,
      };
    case "overtaken":
      return { ...round, mustPull: true };
    case "out of room":
      return { ...round, hasMore: false, isFull: true };
    case "tidied":
      return round;
  }
}
