/** Reads one page of the author's feed into their replica. */
import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import type { Change, ChangesPage, PieceChange } from "@/lib/record/changes.ts";
import { isNamed } from "@/lib/record/pieces.ts";
import {
  distinct,
  identityOf,
  usableWeapons,
  type Weapon,
  without,
} from "@/lib/record/weapon.ts";
import { api, BULK_TIMEOUT_MS } from "../platform/api.ts";
import { isOutOfRoom } from "../platform/database.ts";
import { type Replica, stateOf } from "../replica/replica.ts";
import { nameRowOf, rowOf } from "../replica/rows.ts";
import type { State } from "../replica/schema.ts";
import { turns, type Wanted, type Writing } from "../replica/transaction.ts";
import { noteAccount } from "./account_facts.ts";
import { mergeRecord, type Remote } from "./merge.ts";
import type { SyncEvent } from "./plan.ts";

/** `clockOffset` is absent if the answer was too slow to tell the time by. */
type Page = ChangesPage<EncryptionState> & { clockOffset?: number };

/** A smaller difference between the clocks may be only the network's delay. */
const CLOCK_TOLERANCE_MS = 5000;

export async function pull(replica: Replica): Promise<SyncEvent> {
  const before = await replica.read(stateOf);
  const { cursor } = before.feed;
  const query = cursor ? `?${new URLSearchParams({ cursor })}` : "";
  const askedAt = Date.now();
  const page = await api<Page>("GET", `/api/changes${query}`, {
    userId: replica.authorId,
    signal: before.feed.isComplete
      ? undefined
      : AbortSignal.timeout(BULK_TIMEOUT_MS),
  });
  if (Date.now() - askedAt < CLOCK_TOLERANCE_MS) {
    page.clockOffset = page.now - Date.now();
  }
  if (isNoNews(before, page)) return { type: "pulled", hasMore: false };

  // The page and its cursor are stored together, or a crash would skip changes.
  const store = (apply?: typeof applyPage) =>
    replica.write(async (writing) => {
      if (writing.state.serverNews !== before.serverNews) return false;
      writing.state.serverNews++;
      noteAccount(writing.state, page.me);
      writing.state.confirmed = before.lastExposed;
      writing.state.feed.total = page.total_records;
      await apply?.(writing, page);
      return true;
    });
  try {
    const isStored = await store(applyPage);
    return isStored
      ? { type: "pulled", hasMore: page.has_more }
      : { type: "overtaken" };
  } catch (error) {
    if (!isOutOfRoom(error)) throw error;
    // The changes do not fit. Store the account's keys without them, since
    // unsent work cannot be sent until the keys are confirmed.
    return await store() ? { type: "out of room" } : { type: "overtaken" };
  }
}

/** Most pages say nothing, and then nothing is written. */
function isNoNews(state: State, page: Page): boolean {
  if (page.changes.length > 0 || page.is_from_start || page.has_more) {
    return false;
  }
  if (state.choices.dailyGoal?.setAt !== page.me.daily_goal_set_at) {
    return false;
  }
  const after = structuredClone(state);
  noteAccount(after, page.me);
  noteFeed(after, page);
  after.choices.dayEndsAt = page.me.day_ends_at ?? after.choices.dayEndsAt;
  after.confirmed = after.lastExposed;
  return JSON.stringify(after) === JSON.stringify(state);
}

function noteFeed({ feed }: State, page: Page): void {
  const offset = page.clockOffset ?? feed.clockOffset;
  if (Math.abs(offset - feed.clockOffset) > CLOCK_TOLERANCE_MS) {
    feed.clockOffset = offset;
  }
  feed.cursor = page.cursor;
  feed.total = page.total_records;
  feed.isComplete = !page.has_more || (feed.isComplete && !page.is_from_start);
}

async function applyPage(writing: Writing, page: Page): Promise<void> {
  if (page.is_from_start) await doubtEverything(writing);
  noteFeed(writing.state, page);
  await takeDayEnd(writing, page);
  await takeDailyGoal(writing, page);
  await Promise.all(page.changes.map((change) => apply(writing, change)));
  if (page.has_more) return;
  // The feed has been read to its end. The server must have lost whatever it
  // never named, so send that again.
  const byTurn = writing.stores.outbox.index("by_turn");
  for (const lost of await byTurn.getAll(turns("checking"))) {
    writing.enqueue({ ...lost, status: "due" });
  }
}

/**
 * The feed starts over, perhaps because the server was restored. Everything here
 * counts as unsent until the feed names it, so nothing is lost for being absent.
 */
async function doubtEverything(writing: Writing): Promise<void> {
  const { stores, state } = writing;
  const [waiting, records, tombstones, names] = await Promise.all([
    stores.outbox.getAll(),
    stores.records.getAllKeys(),
    stores.tombstones.getAllKeys(),
    stores.names.getAll(),
  ]);
  const doubted: Wanted[] = [
    ...records.map((id) => ({ kind: "record", id }) as const),
    ...tombstones.map((id) => ({ kind: "deletion", id }) as const),
    ...names.filter(isNamed).map(({ id }) => ({ kind: "piece", id }) as const),
    ...state.weapons.toReversed()
      .map((weapon) =>
        ({ kind: "weapon", id: identityOf(weapon), weapon }) as const
      ),
  ];
  for (const one of doubted) writing.enqueue({ ...one, status: "checking" });
  // These were unsent already, so they need no checking. Queuing them again
  // gives them new nonces, so replies from before the restore are ignored.
  // Refused ones get another try, since the restore may have caused the
  // refusal.
  for (const one of waiting) {
    const status = one.status === "refused" ? "due" : one.status;
    if (one.kind !== "observation") writing.enqueue({ ...one, status });
  }
  state.feed.damaged = [];
}

async function takeDayEnd(writing: Writing, page: Page): Promise<void> {
  const { choices } = writing.state;
  if (await writing.operationOn("day-end", "")) return;
  if (page.me.day_ends_at !== null) choices.dayEndsAt = page.me.day_ends_at;
  else if (choices.dayEndsAt > 0) writing.enqueue({ kind: "day-end", id: "" });
}

async function takeDailyGoal(writing: Writing, { me }: Page): Promise<void> {
  const { choices } = writing.state;
  const { daily_goal_words: words, daily_goal_set_at: setAt = 0 } = me;
  if ((choices.dailyGoal?.setAt ?? 0) <= setAt) {
    if (setAt > 0) choices.dailyGoal = { words, setAt };
  } else if (!await writing.operationOn("day-end", "goal")) {
    writing.enqueue({ kind: "day-end", id: "goal" });
  }
}

async function apply(writing: Writing, change: Change): Promise<void> {
  if (change.kind === "weapons") await takeWeapons(writing, change.weapons);
  else if (change.kind === "piece") await takeName(writing, change);
  // A later version of the server may know other kinds.
  else if (change.kind === "record") {
    await takeRecord(writing, change.id, remoteOf(change));
  }
}

function remoteOf(change: Change & { kind: "record" }): Remote {
  if ("is_deleted" in change) {
    return { tombstone: { id: change.id, generation: change.generation } };
  }
  try {
    if ("record" in change) return { row: rowOf(change.record) };
  } catch {
    // One record that makes no sense must not hold up the others.
  }
  return { isDamaged: true };
}

async function takeRecord(
  writing: Writing,
  id: string,
  remote: Remote,
): Promise<void> {
  const [row, tombstone, operation] = await Promise.all([
    writing.stores.records.get(id),
    writing.stores.tombstones.get(id),
    writing.operationOn("record", id),
  ]);
  const merged = mergeRecord({ row, tombstone, operation }, remote);
  writing.forgetDamage(id);
  if (merged.row) {
    if (merged.row !== row) {
      if (row) writing.removeRecord(row);
      writing.addRecord(merged.row);
    }
  } else if (merged.tombstone) {
    if (row) writing.removeRecord(row);
    writing.bury(merged.tombstone);
  } else writing.state.feed.damaged.push(id);

  if (!merged.send) writing.dequeue({ kind: "record", id });
  else if (operation?.kind !== merged.send || operation.status === "checking") {
    writing.enqueue({ kind: merged.send, id });
  }
}

async function takeName(
  writing: Writing,
  { id, piece }: PieceChange,
): Promise<void> {
  const [ours, operation] = await Promise.all([
    writing.stores.names.get(id),
    writing.operationOn("piece", id),
  ]);
  // The server knows none of this piece's records, and may have dropped its name.
  if (operation?.status === "device-only") return;
  if (!ours || ours.named_at <= piece.named_at) {
    writing.issue(writing.stores.names.put(nameRowOf({ ...piece, id }), id));
    writing.dequeue({ kind: "piece", id });
  } else if (!operation || operation.status === "checking") {
    writing.enqueue({ kind: "piece", id });
  }
}

/**
 * Takes the server's list of weapons, and applies this device's unsent changes
 * to it.
 */
async function takeWeapons(writing: Writing, listed: Weapon[]): Promise<void> {
  let weapons = distinct(usableWeapons(listed));
  const onServer = new Set(weapons.map(identityOf));
  const keys = IDBKeyRange.bound("weapon:", "weapon;");
  const waiting = await writing.stores.outbox.getAll(keys);
  for (const operation of waiting.sort((a, b) => a.order - b.order)) {
    const { isRemoved, ...weapon } = operation.weapon!;
    const others = without(weapons, weapon);
    if (operation.status === "checking" && onServer.has(operation.id)) {
      writing.dequeue(operation);
    } else if (isRemoved) weapons = others;
    // A refused weapon is kept, but last: the first in the list is the one in
    // hand.
    else if (operation.status === "refused") weapons = [...others, weapon];
    else weapons = [weapon, ...others];
  }
  writing.state.weapons = weapons;
}
