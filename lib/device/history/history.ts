/** Loads what the history page knows: the account's records and this device's. */
import { MAX_LISTED_RECORDS, type RecordPage } from "@/lib/record/listing.ts";
import type { Stats, StatsOptions } from "@/lib/record/stats.ts";
import { refreshAccount } from "../account/account.ts";
import { hasDeclinedClaim } from "../account/claim.ts";
import { api, messageOf } from "../api.ts";
import { guestIds, guestTallies } from "../records/guests.ts";
import {
  authorOf,
  deleteLocal,
  idsOf,
  isOnlyHere,
  isVisibleTo,
  listLocal,
  updateLocal,
} from "../records/local.ts";
import { type Account, loadState, storedAccount } from "../state.ts";
import { accountStore } from "../store.ts";
import { fetchRecords, mergeStats, type Sources } from "./merge.ts";
import { migrateFigures } from "./migrate_figures.ts";

export interface History extends Sources {
  stats: Stats;
  /** How many records on this device are a guest's. */
  guests: number;
  /** Unsent records that wait for another account to sign in. */
  othersUnsent: number;
  /** Why the server, or the device's storage, could not be read. */
  problems: { server?: string; device?: string };
  hasDeclinedClaim: boolean;
}

/** The server's part of a history, as it is remembered for offline use. */
interface Remote {
  version: 1;
  accountId: string;
  stats: Stats;
  newest: RecordPage;
  /** How many records a guest had here, when they were compared with these. */
  guests?: number;
}

type Device = Awaited<ReturnType<typeof readDevice>>;

const REMOTE_KEY = "history";
/** A network slower than this gets the remembered history first. */
const PATIENCE_MS = 800;

/** Never fails: what cannot be read is named in `problems`. */
export async function loadHistory(
  options: StatsOptions,
  onSlowNetwork?: (remembered: History) => void,
): Promise<History> {
  const asking = refreshAccount();
  // The device first: then whatever it calls sent is in the server's answer.
  const [device] = await Promise.all([readDevice(), loadState()]);
  const impatience = setTimeout(async () => {
    onSlowNetwork?.(await assemble(storedAccount.value, device, options));
  }, PATIENCE_MS);
  const account = await asking;
  try {
    if (!account) return await assemble(null, device, options);
    const remote = await fetchRemote(account, options, device.guests);
    const hasChanged = await reconcile(account, device, remote);
    // Another tab may have signed out while the answer was on its way.
    if (!options.year && (await storedAccount.load())?.id === account.id) {
      accountStore.setItem(REMOTE_KEY, remote).catch(() => {});
    }
    const now = hasChanged ? await readDevice() : device;
    return await assemble(account, now, options, remote);
  } catch (error) {
    const history = await assemble(account, device, options);
    history.problems.server = messageOf(error);
    return history;
  } finally {
    clearTimeout(impatience);
  }
}

async function readDevice() {
  let problem: string | undefined;
  const [all, tallies] = await Promise.all([
    listLocal("account"),
    guestTallies(),
  ])
    .catch((error) => (problem = messageOf(error), [[], []]));
  const guests = tallies.flatMap(({ months }) => months)
    .reduce((sum, { records }) => sum + records, 0);
  return { all, tallies, guests, problem };
}

async function fetchRemote(
  account: Account,
  { today, year }: StatsOptions,
  guests: number,
): Promise<Remote> {
  const query = `today=${today}${year === undefined ? "" : `&year=${year}`}`;
  const [stats, newest] = await Promise.all([
    api<Stats>("GET", `/api/stats?${query}`, { userId: account.id }),
    fetchRecords(account, {}),
  ]);
  return { version: 1, accountId: account.id, stats, newest, guests };
}

async function recall(account: Account | null): Promise<Remote | undefined> {
  const stored = await accountStore.getItem<Remote>(REMOTE_KEY).catch(() =>
    null
  );
  if (!stored || stored.accountId !== account?.id) return undefined;
  return { ...stored, stats: migrateFigures(stored.stats) };
}

/**
 * Drops the copies of records that were deleted elsewhere, and makes copies of
 * a guest's records that the account has too. Returns whether there were any.
 */
async function reconcile(
  account: Account,
  { all, guests }: Device,
  remote: Remote,
): Promise<boolean> {
  const copies = idsOf(
    all.filter((local) => local.owner?.id === account.id && !isOnlyHere(local)),
  );
  const last = await recall(account);
  // A guest may have thousands, so they are compared only when a count moves.
  const hasMoved = last?.guests !== guests ||
    last.stats.totals.records !== remote.stats.totals.records;
  const ofGuests = guests > 0 && hasMoved ? await guestIds() : [];
  const held = await findHeld(account, remote.newest, [...copies, ...ofGuests]);
  const deleted = copies.filter((id) => !held.has(id));
  const twice = ofGuests.filter((id) => held.has(id));
  await deleteLocal(deleted);
  await updateLocal(
    twice,
    ({ summary, observation }) =>
      summary.character_count !== held.get(summary.id) ? {} : {
        owner: authorOf(account),
        status: "sent",
        hasUnsentObservation: Boolean(observation),
      },
  );
  return deleted.length + twice.length > 0;
}

/** The length of each of these records that the account holds, by its id. */
async function findHeld(
  account: Account,
  newest: RecordPage,
  ids: string[],
): Promise<Map<string, number>> {
  const found = [...newest.sessions];
  const unknown = newest.cursor
    ? ids.filter((id) => !found.some((one) => one.id === id))
    : [];
  const limit = `${MAX_LISTED_RECORDS}`;
  while (unknown.length > 0) {
    const ids = unknown.splice(0, MAX_LISTED_RECORDS).join();
    found.push(...(await fetchRecords(account, { ids, limit })).sessions);
  }
  return new Map(found.map((one) => [one.id, one.character_count]));
}

/** Without a `fresh` answer, the account's part is that of the last visit. */
async function assemble(
  account: Account | null,
  { all, tallies, guests, problem }: Device,
  options: StatsOptions,
  fresh?: Remote,
): Promise<History> {
  const remote = fresh ?? await recall(account);
  const sources: Sources = {
    account,
    local: all.filter((one) => isVisibleTo(one, account)),
    tallies,
    newest: remote?.newest ?? { sessions: [], cursor: null },
    isRemembered: account !== null && !fresh,
  };
  return {
    ...sources,
    stats: mergeStats(sources, remote?.stats, options),
    guests,
    othersUnsent:
      all.filter((one) => one.status !== "sent" && !isVisibleTo(one, account))
        .length,
    problems: { device: problem },
    hasDeclinedClaim: await hasDeclinedClaim(),
  };
}
