/** Runs in the browser: fills, copies and reads all that a device stores. */
import { refreshAccount, setLapsed } from "@/lib/device/account/account.ts";
import { declineClaim } from "@/lib/device/account/claim.ts";
import { refreshWeapons, saveWeapon } from "@/lib/device/account/weapons.ts";
import { decryptRecord } from "@/lib/device/encryption/reading.ts";
import { keyring, trusted } from "@/lib/device/encryption/stores.ts";
import { loadHistory } from "@/lib/device/history/history.ts";
import {
  addChanges,
  listChanges,
  weaponChange,
} from "@/lib/device/outbox/changes.ts";
import { namePieces } from "@/lib/device/pieces/names.ts";
import { listPieces } from "@/lib/device/pieces/pieces.ts";
import {
  eachLocal,
  openLocal,
  putLocal,
  toLocal,
} from "@/lib/device/records/local.ts";
import { loadPacker } from "@/lib/device/records/packing.ts";
import {
  openSoundFont,
  soundFontInfo,
  storeSoundFont,
} from "@/lib/device/sound/sound_font.ts";
import * as state from "@/lib/device/state.ts";
import { keysIn } from "@/lib/encryption/keys.ts";

const TODAY = { today: "2026-03-15" };
const OTHER_WRITER = { id: "other", email: "other@example.com" };

export async function fill({ record, encrypted, recovery, soundFont }) {
  await state.prefer({ theme: "night", dayEndsAt: 3, silenceSeconds: 12 });
  await state.cadence.update(() => (
    { isOn: true, pattern: "x.o.", kit: "electronic", bpm: 70 }
  ));
  await saveWeapon({ name: "A guest's", shot: { tail: 300 } });
  await state.tuning.update(() => ({ name: "Unsaved", shot: { tail: 500 } }));
  await storeSoundFont(new File([new Uint8Array(soundFont)], "bank.sf2"));

  const account = await refreshAccount();
  const [newest, oldest] = await refreshWeapons();
  await declineClaim();

  const keep = (fields, owner, status, more) =>
    putLocal({ ...toLocal({ ...record, ...fields }, owner, status), ...more });
  const first = "before-the-codec-loaded";
  await keep({ id: first }, null, "unsent");
  await loadPacker();
  await keep(
    {
      id: "goal-and-piece",
      piece_id: first,
      target_words: 10,
      target_seconds: 0,
    },
    null,
    "unsent",
  );
  await keep({ id: "open" }, account, "open", { staysHere: true });
  await keep({ id: "sent" }, account, "sent", {
    hasUnsentObservation: true,
    sentAt: record.created_at,
  });
  await keep({ id: "refused" }, account, "refused", { refusal: "Too short." });
  await keep({ id: "device-only" }, account, "device-only");
  await putLocal(
    toLocal({ ...encrypted, id: "locked" }, OTHER_WRITER, "unsent"),
  );

  await namePieces([{ id: first, title: "A guest's", goal_words: 900 }], null);
  await listPieces(account);
  await loadHistory(TODAY);
  await addChanges(account.id, [
    weaponChange({ ...newest, name: "Unsent" }),
    { kind: "weapon-removal", weapon: oldest },
    { kind: "piece", naming: { id: "whole", goal_words: 6000 } },
    { kind: "day-end", hour: 4 },
    { kind: "deletion", recordId: "practice" },
  ]);

  const pairs = await keysIn(recovery);
  await keyring.update(() => ({ pairs }));
  await trusted.update(() => ({
    byAuthor: { [OTHER_WRITER.id]: pairs[0].recipient },
    replaced: [pairs[1].recipient],
  }));
  await setLapsed(OTHER_WRITER);
}

export async function read() {
  await state.loadState();
  const kept = (await Array.fromAsync(eachLocal())).map(async (one) => {
    const { owner, status, refusal, hasUnsentObservation, staysHere, sentAt } =
      one;
    const record = await openLocal(one);
    const decrypted = record.encrypted && await decryptRecord(record);
    return {
      owner,
      status,
      refusal,
      hasUnsentObservation,
      staysHere,
      sentAt,
      record,
      decrypted,
    };
  });
  // No API answers here, so these are what the device remembers.
  const { stats, newest, guests, hasDeclinedClaim } = await loadHistory(TODAY);
  const { pieces } = await listPieces(state.account.value);
  return {
    account: state.account.value,
    lapsed: state.lapsed.value,
    preferences: state.preferences.value,
    cadence: state.cadence.value,
    weapons: state.weapons.value,
    tuning: state.tuning.value,
    soundFont: await soundFontInfo(),
    instruments: (await openSoundFont(8000))?.instruments,
    history: { stats, newest, guests, hasDeclinedClaim },
    pieces,
    outbox: await listChanges(),
    keys: keyring.value,
    recipients: trusted.value,
    kept: await Promise.all(kept),
  };
}

function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** A row as JSON: bytes and blobs become base64. */
async function encodeRow(row) {
  const base64 = (bytes) => btoa(String.fromCharCode(...bytes));
  const fields = Object.entries(row).map(async ([name, value]) => [
    name,
    value instanceof Blob
      ? { $blob: base64(new Uint8Array(await value.arrayBuffer())) }
      : value instanceof Uint8Array
      ? { $bytes: base64(value) }
      : value,
  ]);
  return Object.fromEntries(await Promise.all(fields));
}

function decodeRow(row) {
  const bytes = (text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
  return JSON.parse(JSON.stringify(row), (_, value) => {
    if (value?.$blob) return new Blob([bytes(value.$blob)]);
    return value?.$bytes ? bytes(value.$bytes) : value;
  });
}

/** The browser's storage as it stands, read with none of the app's code. */
export async function dump() {
  const databases = [];
  for (const { name, version } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name));
    const stores = {};
    for (const storeName of database.objectStoreNames) {
      const store = database.transaction(storeName).objectStore(storeName);
      const [keys, rows] = await Promise.all(
        [store.getAllKeys(), store.getAll()].map(done),
      );
      const indexes = [...store.indexNames]
        .map((name) => [name, store.index(name).keyPath]);
      stores[storeName] = {
        indexes,
        rows: await Promise.all(
          rows.map(async (row, i) => [keys[i], row && await encodeRow(row)]),
        ),
      };
    }
    databases.push({ name, version, stores });
  }
  return { local: { ...localStorage }, databases };
}

export async function load({ local, databases }) {
  Object.assign(localStorage, local);
  for (const { name, version, stores } of databases) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [storeName, { indexes, rows }] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(storeName);
        for (const index of indexes) store.createIndex(...index);
        for (const [key, row] of rows) store.put(decodeRow(row), key);
      }
    };
    (await done(opening)).close();
  }
}
