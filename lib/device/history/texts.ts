/** Whole texts of many records, from the account and the device together. */
import { addDays } from "@/lib/record/days.ts";
import { MAX_LISTED_RECORDS, type RecordPage } from "@/lib/record/listing.ts";
import { monthAfter, monthBefore, monthOf } from "@/lib/record/months.ts";
import { inWritingOrder } from "@/lib/record/pieces.ts";
import { type RecordSummary, summarize } from "@/lib/record/record.ts";
import { eachGuest } from "../records/guests.ts";
import {
  getLocal,
  isVisibleTo,
  listLocal,
  type LocalRecord,
  openLocal,
} from "../records/local.ts";
import { unpack } from "../records/packing.ts";
import { deletedIds } from "../records/records.ts";
import { type Account, loadState } from "../state.ts";
import { fetchRecords, fetchTexts } from "./merge.ts";
import { decryptToShow } from "../encryption/reading.ts";

export interface Readable extends RecordSummary {
  text: string;
  observation?: string;
}

export interface Texts {
  /** Newest first. */
  records: Readable[];
  /** The server, the device's storage or a record could not be read. */
  isPartial: boolean;
}

type Position = Pick<RecordSummary, "id" | "created_at">;

/** A stretch of a writer's records, going back in time. */
interface Stretch {
  /** It starts with the record before this one. */
  below: Position;
  /** It ends at this time, or after this many. */
  since: number;
  most: number;
  /** How long the server is given for a page. */
  patienceMs: number;
}

/** A record whose text is still as the server lists it, or the device packs it. */
export type Found = {
  summary: RecordPage["sessions"][number];
  local?: LocalRecord;
};

/** Three days seldom hold more. */
const RECORDS_NEAR_A_DAY = 20;

/** The records written just before this one. Never fails. */
export function recordsBefore(
  record: Position,
  account: Account | null,
  most: number,
): Promise<Texts> {
  // A writer is waiting for their reflection, and the device may have enough.
  return readBack(account, {
    below: record,
    since: -Infinity,
    most,
    patienceMs: 5000,
  });
}

/** The records of a month and of the month before it. Never fails. */
export async function recordsAround(
  month: string,
  account: Account | null,
): Promise<Texts> {
  // Zones and late nights set a record's day a little apart from its time.
  const { records, isPartial } = await readBack(account, {
    below: {
      created_at: Date.parse(addDays(`${monthAfter(month)}-01`, 2)),
      id: "-",
    },
    since: Date.parse(addDays(`${monthBefore(month)}-01`, -2)),
    most: Infinity,
    patienceMs: 30_000,
  });
  const months = [monthBefore(month), month];
  return {
    records: records.filter(({ day }) => months.includes(monthOf(day))),
    isPartial,
  };
}

/** Newest first. Never fails. */
export async function recordsOfDay(
  day: string,
  account: Account | null,
): Promise<Readable[]> {
  const { records } = await readBack(account, {
    below: { created_at: Date.parse(addDays(day, 2)), id: "-" },
    since: Date.parse(addDays(day, -1)),
    most: RECORDS_NEAR_A_DAY,
    patienceMs: 30_000,
  });
  return records.filter((record) => record.day === day);
}

/** Those of the records that can be read, by id. Never fails. */
export async function recordsWithIds(
  ids: string[],
  account: Account | null,
): Promise<Map<string, Readable>> {
  const found: Found[] = [];
  const elsewhere: string[] = [];
  for (const [i, local] of (await Promise.all(ids.map(getLocal))).entries()) {
    const isHere = local && isVisibleTo(local, account);
    if (isHere) found.push({ summary: local.summary, local });
    else elsewhere.push(ids[i]);
  }
  const remote = account ? await fetchTexts(account, elsewhere) : [];
  found.push(...remote.map((summary) => ({ summary })));
  const { records } = await openAll(found);
  return new Map(records.map((record) => [record.id, record]));
}

async function readBack(
  account: Account | null,
  stretch: Stretch,
): Promise<Texts> {
  let isPartial = false;
  const missed = (): undefined => void (isPartial = true);
  const [remote, local] = await Promise.all([
    account && fromAccount(account, stretch).catch(missed),
    // A browser that blocks storage holds no record.
    fromDevice(account, stretch).catch(() => []),
    loadState(),
  ]);
  // A copy of a sent record that the server does not list was deleted elsewhere.
  const own = local.filter(({ local }) =>
    !remote || local!.status !== "sent" || local!.hasUnsentObservation
  );
  const opened = await openAll([...remote ?? [], ...own], stretch.most);
  return { ...opened, isPartial: isPartial || opened.isPartial };
}

/** Opens the newest `most`, each once, but none that was deleted here. */
export async function openAll(all: Found[], most = Infinity): Promise<Texts> {
  const byId = new Map(all.map((one) => [one.summary.id, one]));
  for (const id of deletedIds()) byId.delete(id);
  const found = [...byId.values()]
    .sort((a, b) => inWritingOrder(b.summary, a.summary)).slice(0, most);
  const opened = await Promise.all(
    found.map((one) => open(one).catch(() => {})),
  );
  const records = opened.filter((record) => record !== undefined);
  return { records, isPartial: records.length < found.length };
}

/** The one place where reflections, reviews and pieces get a record's words. */
async function open({ summary, local }: Found): Promise<Readable> {
  if (!local) {
    if (summary.text === undefined) throw new Error("It did not decrypt.");
    return { ...summary, text: summary.text };
  }
  if (local.encrypted) {
    const record = await decryptToShow(await openLocal(local));
    return { ...record, ...summarize(record) };
  }
  const { packedText, observation } = local;
  return { ...summary, text: await unpack(packedText), observation };
}

async function fromAccount(
  account: Account,
  { below, since, most, patienceMs }: Stretch,
): Promise<Found[]> {
  const found: Found[] = [];
  let cursor: string | null = `${below.created_at}_${below.id}`;
  while (cursor && found.length < most) {
    const limit = `${Math.min(most, MAX_LISTED_RECORDS / 2)}`;
    const page: RecordPage = await fetchRecords(account, {
      cursor,
      limit,
      with: "text",
    }, AbortSignal.timeout(patienceMs));
    const wanted = page.sessions.filter(({ created_at }) =>
      created_at >= since
    );
    found.push(...wanted.map((summary) => ({ summary })));
    cursor = wanted.length < page.sessions.length ? null : page.cursor;
  }
  return found;
}

async function fromDevice(
  account: Account | null,
  { below, since, most }: Stretch,
): Promise<Found[]> {
  const isInside = ({ summary }: LocalRecord) =>
    summary.created_at >= since && inWritingOrder(summary, below) < 0;
  const ofGuests: LocalRecord[] = [];
  for await (const local of eachGuest(below.created_at + 1)) {
    if (local.summary.created_at < since || ofGuests.length === most) break;
    if (isInside(local)) ofGuests.push(local);
  }
  const ofAccount = (await listLocal("account")).filter((local) =>
    isVisibleTo(local, account) && isInside(local)
  );
  return [...ofGuests, ...ofAccount].map((local) => ({
    summary: local.summary,
    local,
  }));
}
