/** Runs in the browser: fills, copies and reads all that a device stores. */
import { cachedAccount, refreshAccount } from "@/lib/device/account.ts";
import { loadCadence, saveCadence } from "@/lib/device/cadence.ts";
import { declineClaim, loadHistory } from "@/lib/device/history.ts";
import { eachKept, openKept, putKept, toKept } from "@/lib/device/kept.ts";
import { loadPacker } from "@/lib/device/packing.ts";
import { loadPreferences, savePreferences } from "@/lib/device/preferences.ts";
import {
  keepSoundFont,
  openKeptSoundFont,
  soundFontInfo,
} from "@/lib/device/sound_font.ts";
import {
  listWeapons,
  refreshWeapons,
  saveWeapon,
} from "@/lib/device/weapon.ts";

const TODAY = { today: "2026-03-15" };

export async function fill({ record, soundFont }) {
  await savePreferences({ theme: "night", dayEndsAt: 3, silenceSeconds: 12 });
  await saveCadence({
    isOn: true,
    pattern: "x.o.",
    kit: "electronic",
    bpm: 70,
  });
  await saveWeapon({ name: "A guest's", shot: { tail: 300 } });
  await keepSoundFont(new File([new Uint8Array(soundFont)], "bank.sf2"));

  const account = await refreshAccount();
  await refreshWeapons();
  await declineClaim();

  const keep = (id, owner, status, more) =>
    putKept({ ...toKept({ ...record, id }, owner, status), ...more });
  await keep("before-the-codec-loaded", null, "unsent");
  await loadPacker();
  await keep("open", account, "open");
  await keep("sent", account, "sent", { hasUnsentObservation: true });
  await keep("refused", account, "refused", { refusal: "Too short." });
  await loadHistory(TODAY);
}

export async function read() {
  const kept = (await Array.fromAsync(eachKept())).map(async (one) => {
    const { owner, status, refusal, hasUnsentObservation } = one;
    const record = await openKept(one);
    return { owner, status, refusal, hasUnsentObservation, record };
  });
  // No API answers here, so this is the history that the device remembers.
  const { stats, newest, guests, hasDeclinedClaim } = await loadHistory(TODAY);
  return {
    account: await cachedAccount(),
    preferences: await loadPreferences(),
    cadence: await loadCadence(),
    weapons: await listWeapons(),
    soundFont: await soundFontInfo(),
    instruments: (await openKeptSoundFont(8000))?.instruments,
    history: { stats, newest, guests, hasDeclinedClaim },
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
