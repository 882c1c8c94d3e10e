/** Brings the rows of a replica in line with its account's key. */
import { keysOf } from "@/lib/encryption/shapes.ts";
import { rekeyName, rekeyRecord, searchCiphersOf } from "../keys/decrypt.ts";
import { keyChangeOf } from "../keys/keyring.ts";
import { api } from "../platform/api.ts";
import { openRow } from "../replica/queries/opening.ts";
import { type Replica, stateOf } from "../replica/replica.ts";
import { nameOf, nameRowOf, recordOf, rowOf } from "../replica/rows.ts";
import type { NameRow, RecordRow, State } from "../replica/schema.ts";
import type { Reading } from "../replica/transaction.ts";
import type { SyncEvent } from "./plan.ts";

const BATCH = 50;

/**
 * Finds rows that can be read without the account's key, and that were written
 * before the server last confirmed that key.
 */
export async function findExposed(
  stores: Reading,
  { keyring, confirmed }: State,
  most = BATCH,
): Promise<{ records: RecordRow[]; names: NameRow[] }> {
  const found = { records: [] as RecordRow[], names: [] as NameRow[] };
  if (keyChangeOf(keyring)) return found;
  for (const how of keyring.trusted ? ["spare", "readable"] : ["spare"]) {
    const range = IDBKeyRange.bound([how, 0], [how, confirmed]);
    const [records, names] = await Promise.all([
      stores.records.index("by_exposure").getAll(range, most),
      stores.names.index("by_exposure").getAll(range, most),
    ]);
    found.records.push(...records);
    found.names.push(...names);
  }
  return found;
}

export async function rekey(replica: Replica): Promise<SyncEvent> {
  const { trusted, records, names } = await replica.read(async (stores) => {
    const state = await stateOf(stores);
    return { ...state.keyring, ...await findExposed(stores, state) };
  });
  const newRecords = await Promise.all(
    records.map(async (row) =>
      rowOf(await rekeyRecord(recordOf(row), trusted))
    ),
  );
  const newNames = await Promise.all(
    names.map(async (row) => nameRowOf(await rekeyName(nameOf(row), trusted))),
  );
  await replica.write(async (writing) => {
    const { stores, state } = writing;
    if (state.keyring.trusted !== trusted || keyChangeOf(state.keyring)) return;
    await Promise.all(records.map(async (row, i) => {
      const now = await stores.records.get(row.summary.id);
      if (isUnchanged(now, row)) writing.replaceRecord(newRecords[i]);
    }));
    await Promise.all(names.map(async (row, i) => {
      const now = await stores.names.get(row.id);
      if (isUnchanged(now, row)) await stores.names.put(newNames[i], row.id);
    }));
  });
  return { type: "tidied" };
}

/** Encrypted rows that a key in this browser opens, and that have no search copy. */
export async function findUnindexed(
  { records }: Reading,
  { keyring }: State,
  most = BATCH,
): Promise<RecordRow[]> {
  const found = await Promise.all(
    keyring.secrets.map(({ recipient }) =>
      records.index("by_awaited_copy").getAll(recipient, most)
    ),
  );
  return found.flat();
}

export async function makeSearchCopies(replica: Replica): Promise<SyncEvent> {
  const state = await replica.read(stateOf);
  const rows = await replica.read((stores) => findUnindexed(stores, state));
  const ciphers = await searchCiphersOf(state.keyring);
  const copies = await Promise.all(
    rows.map((row) =>
      openRow(replica, row).then(ciphers.get(row.awaitsSearchCopy)!.seal)
        // A row that does not open gets no copy. A search then tries its age
        // file, and reports the failure.
        .catch(() => undefined)
    ),
  );
  await replica.write(
    (writing) =>
      Promise.all(rows.map(async ({ summary, encrypted }, i) => {
        const now = await writing.stores.records.get(summary.id);
        if (!now || now.encrypted !== encrypted) return;
        const searchCopy = copies[i];
        writing.replaceRecord({
          ...now,
          searchCopy,
          awaitsSearchCopy: undefined,
        });
      })),
    "nothing shown",
  );
  return { type: "tidied" };
}

/** Gives a restored server the keys that it lost, before any record that needs them. */
export async function returnKeys(replica: Replica): Promise<SyncEvent> {
  const { encryption, lostBy } = (await replica.read(stateOf)).keyring;
  if (lostBy) {
    const [present, ...earlier_keys] = keysOf(encryption);
    const replaces = lostBy.recipient ?? undefined;
    const body = { ...present, earlier_keys, replaces };
    await api("PUT", "/api/encryption", { userId: replica.authorId, body });
  }
  return { type: "pushed" };
}

function isUnchanged<Row>(now: Row | undefined, before: Row): boolean {
  return JSON.stringify(now) === JSON.stringify(before);
}
