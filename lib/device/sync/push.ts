/** Sends the next operations in the outbox, and notes each answer. */
import { keyChangeOf } from "../keys/keyring.ts";
import { type Replica, stateOf } from "../replica/replica.ts";
import {
  type Operation,
  OPERATION_KINDS,
  type State,
} from "../replica/schema.ts";
import { type Reading, turns, type Writing } from "../replica/transaction.ts";
import type { SyncEvent } from "./plan.ts";
import { type Answer, type Outgoing, send } from "./requests.ts";

const BATCH_RECORDS = 100;
const NO_ROOM = 507;
/** These hold none of the writer's words, and go whatever the keys are. */
const WORDLESS: Operation["kind"][] = ["day-end", "weapon", "deletion"];

/** The operations whose turn it is: several records, or one of another kind. */
export async function nextOperations(
  stores: Reading,
  { keyring }: State,
  retriesRoom: boolean,
): Promise<Operation[]> {
  if (await stores.outbox.count() === 0) return [];
  const isKeyInDoubt = keyChangeOf(keyring) || keyring.lostBy;
  const kinds = isKeyInDoubt ? WORDLESS : OPERATION_KINDS;
  for (
    const status of retriesRoom ? ["due", "no-room"] as const : ["due"] as const
  ) {
    for (const kind of kinds) {
      const found = await stores.outbox.index("by_turn")
        .getAll(turns(status, kind), kind === "record" ? BATCH_RECORDS : 1);
      if (found.length > 0) return found;
    }
  }
  return [];
}

export async function push(
  replica: Replica,
  retriesRoom: boolean,
): Promise<SyncEvent> {
  const outgoing = await replica.read(async (stores) => {
    const state = await stateOf(stores);
    const operations = await nextOperations(stores, state, retriesRoom);
    const all = await Promise.all(
      operations.map((operation) => load(stores, state, operation)),
    );
    return all.filter((one) => !mustBeRekeyed(one, state));
  });
  if (outgoing.length === 0) return { type: "overtaken" };
  const answers = await send(outgoing, replica.authorId!);
  await replica.write((writing) =>
    Promise.all(answers.map((answer, i) => note(writing, outgoing[i], answer)))
  );
  if (answers.some(({ status }) => status === NO_ROOM)) {
    return { type: "pushed", room: "lacking" };
  }
  const isDeletion = outgoing[0].operation.kind === "deletion";
  return { type: "pushed", room: isDeletion ? "freed" : undefined };
}

async function load(
  { records, names, tombstones }: Reading,
  { choices }: State,
  operation: Operation,
): Promise<Outgoing> {
  const { kind, id } = operation;
  if (kind === "piece") return { operation, name: await names.get(id) };
  if (kind === "deletion") {
    return { operation, tombstone: await tombstones.get(id) };
  }
  if (kind === "day-end") return { operation, choices };
  return {
    operation,
    row: kind === "weapon" ? undefined : await records.get(id),
  };
}

/**
 * Whether the words can still be read without the account's key. They are then
 * not sent until a pull has confirmed the key and they are encrypted to it.
 */
function mustBeRekeyed({ row, name }: Outgoing, { keyring }: State): boolean {
  const how = (row ?? name)?.exposure?.[0];
  return how === "spare" || (how === "readable" && Boolean(keyring.trusted));
}

async function note(
  writing: Writing,
  { operation, row }: Outgoing,
  { status, code, error: reason }: Answer,
): Promise<void> {
  const { kind, id, nonce } = operation;
  if ((await writing.operationOn(kind, id))?.nonce !== nonce) return;
  // Discard any page of the feed that is still on its way. It predates this
  // write, and would undo it for a moment.
  if (kind === "weapon" || kind === "day-end") writing.state.serverNews++;

  if (code === "deleted" && row) {
    writing.removeRecord(row);
    writing.bury({ id, generation: row.generation });
    writing.dequeue(operation);
  } else if (code === "not_found" && kind === "observation") {
    // The server lacks the record, so upload it. If it was deleted, the server
    // will answer that upload with `deleted`.
    writing.enqueue({ kind: "record", id });
  } else if (status >= 300) {
    const parked = status === NO_ROOM ? "no-room" : "refused";
    writing.enqueue({ ...operation, status: parked, reason });
  } else if (kind === "record" && status === 200 && row!.observed_at > 0) {
    // The server had the record already, and so took nothing from this copy.
    writing.enqueue({ kind: "observation", id });
  } else writing.dequeue(operation);
}
