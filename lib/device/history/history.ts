/** What the history page knows: the account's records and this device's. */
import type { RecordSummary } from "@/lib/record/record.ts";
import type { Snippet } from "@/lib/record/search.ts";
import {
  type Stats,
  statsOf,
  type StatsOptions,
  withRecords,
  withTallies,
} from "@/lib/record/stats.ts";
import type { Tally } from "@/lib/record/tally.ts";
import {
  type Account,
  cachedAccount,
  refreshAccount,
} from "@/lib/device/account/account.ts";
import { api, messageOf } from "@/lib/device/api.ts";
import { guestTallies } from "@/lib/device/records/guests.ts";
import {
  deleteLocal,
  idsOf,
  isOnlyHere,
  isVisibleTo,
  listLocal,
  type LocalRecord,
} from "@/lib/device/records/local.ts";
import { accountStore } from "@/lib/device/store.ts";

export interface RecordPage {
  sessions: (RecordSummary & { snippet?: Snippet })[];
  cursor: string | null;
}

export interface History {
  account: Account | null;
  stats: Stats;
  /** The account's finished records on this device. */
  kept: LocalRecord[];
  /** How many records on this device are a guest's. */
  guests: number;
  /** Unsent records that wait for another account to sign in. */
  othersUnsent: number;
  /** The account's newest records. */
  newest: RecordPage;
  /** The account's part comes from the copy made on the last visit. */
  isRemembered: boolean;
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
}

export const PAGE_SIZE = 24;

const REMOTE_KEY = "history";
const DECLINED_KEY = "declined-guest-records";
const NO_RECORDS: RecordPage = { sessions: [], cursor: null };

/** A network slower than this gets the remembered history first. */
const PATIENCE_MS = 800;

/** Never fails: what cannot be read is named in `problems`. */
export async function loadHistory(
  options: StatsOptions,
  onSlowNetwork?: (remembered: History) => void,
): Promise<History> {
  const account = refreshAccount();
  // The device first: then whatever it calls sent is in the server's answer.
  const device = await readDevice();
  const impatience = setTimeout(async () => {
    onSlowNetwork?.(await recall(await cachedAccount(), device, options));
  }, PATIENCE_MS);
  return fetchHistory(await account, device, options)
    .finally(() => clearTimeout(impatience));
}

async function fetchHistory(
  account: Account | null,
  device: Device,
  options: StatsOptions,
): Promise<History> {
  if (!account) return assemble(null, device, options);
  try {
    const remote = await fetchRemote(account, options);
    if (options.year === undefined) remember(remote).catch(() => {});
    forgetDeleted(device, remote).catch(() => {});
    return await assemble(account, device, options, remote);
  } catch (error) {
    const history = await recall(account, device, options);
    const problems = { ...history.problems, server: messageOf(error) };
    return { ...history, problems };
  }
}

/** Remembers a "no" to moving a guest's records, until the writer signs out. */
export async function declineClaim(): Promise<void> {
  await accountStore.setItem(DECLINED_KEY, { version: 1 });
}

export function fetchRecords(
  account: Account,
  filters: Record<string, string>,
  signal?: AbortSignal,
): Promise<RecordPage> {
  const query = new URLSearchParams({ limit: `${PAGE_SIZE}`, ...filters });
  return api("GET", `/api/sessions?${query}`, { userId: account.id, signal });
}

interface Device {
  /** Of every account. */
  all: LocalRecord[];
  guests: Tally[];
  problem?: string;
}

function readDevice(): Promise<Device> {
  return Promise.all([listLocal("account"), guestTallies()]).then(
    ([all, guests]) => ({ all, guests }),
    (error) => ({ all: [], guests: [], problem: messageOf(error) }),
  );
}

async function fetchRemote(
  account: Account,
  { today, year }: StatsOptions,
): Promise<Remote> {
  const query = `today=${today}${year === undefined ? "" : `&year=${year}`}`;
  const [stats, newest] = await Promise.all([
    api<Stats>("GET", `/api/stats?${query}`, { userId: account.id }),
    fetchRecords(account, {}),
  ]);
  return { version: 1, accountId: account.id, stats, newest };
}

async function remember(remote: Remote): Promise<void> {
  // Another tab may have signed out while the answer was on its way.
  if ((await cachedAccount())?.id !== remote.accountId) return;
  await accountStore.setItem(REMOTE_KEY, remote);
}

/** Drops the copies of records deleted elsewhere, or offline they would return. */
function forgetDeleted(
  { all }: Device,
  { accountId, newest }: Remote,
): Promise<void> {
  const isMissing = missingFrom(newest);
  const deleted = all.filter((kept) =>
    kept.owner?.id === accountId && !isOnlyHere(kept) && isMissing(kept.summary)
  );
  return deleteLocal(idsOf(deleted));
}

/** Tells which records are new enough to be on the page, and yet are not. */
function missingFrom(
  { sessions, cursor }: RecordPage,
): (record: RecordSummary) => boolean {
  const listed = new Set(sessions.map(({ id }) => id));
  const from = cursor ? sessions.at(-1)?.created_at ?? Infinity : -Infinity;
  return ({ id, created_at }) => created_at > from && !listed.has(id);
}

async function recall(
  account: Account | null,
  device: Device,
  options: StatsOptions,
): Promise<History> {
  const stored = await accountStore.getItem(REMOTE_KEY).catch(() => null) as
    | Remote
    | null;
  const remote = stored && stored.accountId === account?.id
    ? stored
    : undefined;
  return assemble(account, device, options, remote, account !== null);
}

async function assemble(
  account: Account | null,
  device: Device,
  options: StatsOptions,
  remote?: Remote,
  isRemembered = false,
): Promise<History> {
  const kept = device.all.filter((one) => isVisibleTo(one, account));
  const newest = remote?.newest ?? NO_RECORDS;
  const listed = new Set(newest.sessions.map(({ id }) => id));
  const isMissing = missingFrom(newest);
  // A sent record is in the server's figures, unless they are older than it is.
  const uncounted = kept.filter(({ summary, status }) =>
    status === "sent"
      ? isRemembered && isMissing(summary)
      : !listed.has(summary.id)
  );
  const stats = withRecords(
    remote?.stats ?? statsOf([], options),
    uncounted.map(({ summary }) => summary),
    options.today,
  );
  return {
    account,
    stats: withTallies(stats, device.guests),
    kept,
    guests: device.guests.flatMap(({ months }) => months)
      .reduce((sum, { records }) => sum + records, 0),
    othersUnsent:
      device.all.filter((one) =>
        one.status !== "sent" && !isVisibleTo(one, account)
      ).length,
    newest,
    isRemembered,
    problems: { device: device.problem },
    hasDeclinedClaim: await accountStore.getItem(DECLINED_KEY)
      .then(Boolean, () => false),
  };
}
