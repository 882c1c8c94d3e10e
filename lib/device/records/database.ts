/**
 * The IndexedDB database behind local records. Its version stays at 1: an
 * upgrade would leave a tab of an older release unable to store its run.
 */
import type { DBSchema, IDBPDatabase, IDBPTransaction } from "idb";
import type { PieceRecord } from "@/lib/record/pieces.ts";
import type { Tally } from "@/lib/record/tally.ts";
import { openDatabase } from "../open_database.ts";
import type { LocalRecord } from "./local_record.ts";

/**
 * A run still being written, a guest's record, or an account's. A guest's pile
 * up for years, so no page reads that shelf whole. The other two stay short.
 */
export type Shelf = "open" | "guest" | "account";

/** A year of a guest's records, as far as pages need it without reading them. */
export interface GuestYear extends Tally {
  /** The records that continue another. Absent if an older release counted. */
  continuations?: PieceRecord[];
}

interface Schema extends DBSchema {
  records: {
    key: string;
    value: LocalRecord & { shelf: Shelf };
    indexes: {
      by_time: [Shelf, ...Place];
      by_day: [shelf: Shelf, day: string];
      by_observation: [startedAt: number, observation: string];
    };
  };
  /** By year. Null says that the year has changed since it was counted. */
  guest_tallies: { key: string; value: GuestYear | null };
}

type Stores = ["records", "guest_tallies"];
type Writing = IDBPTransaction<Schema, Stores, "readwrite">;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

/** Opened on first use, since islands also render on the server. */
export function database(): Promise<IDBPDatabase<Schema>> {
  return connection ??= connect().catch((error) => {
    connection = undefined;
    throw error;
  });
}

async function connect(): Promise<IDBPDatabase<Schema>> {
  const opened = await openDatabase<Schema>("firewriter", {
    upgrade(created): void {
      const records = created.createObjectStore("records");
      records.createIndex("by_time", [
        "shelf",
        "summary.created_at",
        "summary.id",
      ]);
      records.createIndex("by_day", ["shelf", "summary.day"]);
      records.createIndex("by_observation", [
        "summary.started_at",
        "observation",
      ]);
      created.createObjectStore("guest_tallies");
    },
    // An old tab must not hold up a later version's upgrade.
    blocking(): void {
      opened.close();
      connection = undefined;
    },
    // Safari closes an idle connection by itself.
    terminated: () => connection = undefined,
  });
  return opened;
}

/** Where a record stands on its shelf. */
export type Place = [createdAt: number, id: string];

/** The keys of `by_time` on a shelf: all, or those from one place to below another. */
export function onShelf(
  shelf: Shelf,
  below: Place = [Infinity, ""],
  from: Place | [] = [],
): IDBKeyRange {
  return IDBKeyRange.bound([shelf, ...from], [shelf, ...below], false, true);
}

export async function beginWriting(): Promise<Writing> {
  const stores: Stores = ["records", "guest_tallies"];
  const writing = (await database()).transaction(stores, "readwrite");
  writing.done.catch(() => {}); // The request that failed reports it.
  return writing;
}

/** Ends a transaction by taking `before` out and putting `after` in. */
export async function replaceRecords(
  writing: Writing,
  before: LocalRecord[],
  after: LocalRecord[],
): Promise<void> {
  const records = writing.objectStore("records");
  const tallies = writing.objectStore("guest_tallies");
  const years = new Set(
    [...before, ...after].filter(({ owner }) => !owner)
      .map(({ summary }) => summary.day.slice(0, 4)),
  );
  const staying = new Set(after.map(({ summary }) => summary.id));
  const requests = [
    ...[...years].map((year) => tallies.put(null, year)),
    ...before.filter(({ summary }) => !staying.has(summary.id))
      .map(({ summary }) => records.delete(summary.id)),
    ...after.map((local) =>
      records.put({ ...local, shelf: shelfOf(local) }, local.summary.id)
    ),
  ];
  // At once, so that it lands even if the tab is closing.
  writing.commit();
  await Promise.all([...requests, writing.done]);
}

function shelfOf({ status, owner }: LocalRecord): Shelf {
  return status === "open" ? "open" : owner ? "account" : "guest";
}
