/** Takes one step of sync after another, until a replica has settled. */
import { withLockOrTakeOver } from "../platform/locks.ts";
import { type Replica, stateOf } from "../replica/replica.ts";
import { convert, mayConvert } from "./conversion.ts";
import {
  after,
  type Facts,
  NEW_ROUND,
  nextStep,
  type Round,
  type Step,
  type SyncEvent,
} from "./plan.ts";
import { pull } from "./pull.ts";
import { nextOperations, push } from "./push.ts";
import {
  findExposed,
  findUnindexed,
  makeSearchCopies,
  rekey,
  returnKeys,
} from "./rekey.ts";
import { isWriting } from "./status.ts";

const STEPS: Record<
  Step,
  (replica: Replica, retriesRoom: boolean) => Promise<SyncEvent>
> = {
  "pull": pull,
  "return keys": returnKeys,
  "rekey": rekey,
  "push": push,
  "convert": convert,
  "make search copies": makeSearchCopies,
};

/** Tabs take turns only to save work. Two at once do no harm, so none waits long. */
const PATIENCE_MS = 2000;

interface Running {
  round: Round;
  done?: Promise<void>;
}

const running = new Map<Replica, Running>();

/** Joins the round under way, which then pulls once more. Rejects if a step fails. */
export function syncReplica(replica: Replica, isPoll = false): Promise<void> {
  const current = running.get(replica) ?? { round: NEW_ROUND };
  running.set(replica, current);
  current.round = after(current.round, { type: "woken", isPoll });
  return current.done ??= run(replica, current);
}

async function run(replica: Replica, current: Running): Promise<void> {
  try {
    while (true) {
      const facts = await factsOf(replica, current.round);
      const step = nextStep(current.round, facts);
      if (!step) break;
      current.round = after(current.round, { type: "began", step });
      const event = await withLockOrTakeOver(
        `${replica.name} sync`,
        PATIENCE_MS,
        () => STEPS[step](replica, current.round.retriesRoom),
      );
      current.round = after(current.round, event);
    }
  } finally {
    running.delete(replica);
  }
  if (current.round.isFull) {
    throw new DOMException("This device is full.", "QuotaExceededError");
  }
}

function factsOf(replica: Replica, round: Round): Promise<Facts> {
  return replica.read(async (stores) => {
    const state = await stateOf(stores);
    const [operations, exposed, unindexed] = await Promise.all([
      nextOperations(stores, state, round.retriesRoom),
      findExposed(stores, state, 1),
      findUnindexed(stores, state, 1),
    ]);
    return {
      isUnconfirmed: state.lastExposed > state.confirmed,
      hasLostKeys: state.keyring.lostBy !== undefined,
      hasExposed: exposed.records.length + exposed.names.length > 0,
      hasOperations: operations.length > 0,
      mayConvert: mayConvert(state.keyring),
      hasUnindexed: unindexed.length > 0,
      isWriting: isWriting.peek(),
    };
  });
}
