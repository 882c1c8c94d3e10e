/**
 * What the browser knows, each thing once. Components read these signals, and
 * every one of them follows other tabs.
 *
 * @module
 */
import { computed, effect, signal } from "@preact/signals";
import { parseShot } from "@/lib/audio/shot/settings.ts";
import {
  DEFAULT_WEAPON,
  identityOf,
  parseWeapon,
  type Weapon,
  without,
} from "@/lib/record/weapon.ts";
import {
  applyAppearance,
  PREFERENCES_KEY,
  showSignedIn,
} from "./appearance.ts";
import { listChanges, type QueuedChange } from "./outbox/changes.ts";
import { DEFAULT_PREFERENCES, type Preferences } from "./preferences.ts";
import {
  type Author,
  isOnlyHere,
  listLocal,
  type LocalRecord,
} from "./records/local.ts";
import { DEFAULT_CADENCE, parseCadence } from "./sound/cadence.ts";
import { accountStore, deviceStore, Stored } from "./store.ts";
import { onAnnouncement } from "./tabs.ts";
import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import { keyring, trusted } from "./encryption/stores.ts";

export interface Account extends Author {
  /** This writer runs the site. */
  isOwner: boolean;
  /** The site's owner has named a model that can write reflections. */
  hasModel: boolean;
  lastObservation?: string;
  /** An age file, in place of `lastObservation`. */
  encryptedObservation?: string;
  /** The record that has that observation. */
  lastObservedId?: string;
  /** Absent unless the writer has ever turned it on. */
  encryption?: EncryptionState;
  /** The hour at which their day ends: null if they have never chosen one. */
  dayEndsAt?: number | null;
  storage?: { used_bytes: number; quota_bytes: number };
}

/** Saved weapons, newest first. */
interface Rack {
  weapons: Weapon[];
  /** Where release 1.0.0 leaves what it could not send, oldest first. */
  unsent: Weapon[];
}

export const RACK_SIZE = 100;

/** The server's last word on who is signed in. Read `account` instead. */
export const storedAccount = new Stored(
  accountStore,
  "account",
  (stored) => stored as Account | null,
);
/** An empty store may only be a blocked one, until the server has been asked. */
export const isAccountKnown = signal(false);

/** When this page put the question that the server last answered. */
export const accountAskedAt = signal(0);

/** Who is signed in: null for a guest, and undefined until that is known. */
export const account = computed(() =>
  storedAccount.value ?? (isAccountKnown.value ? null : undefined)
);

/** The writer whose login ended though they did not sign out here. */
export const lapsed = new Stored(
  deviceStore,
  "lapsed",
  (stored) => stored as Author | null,
);

/** Whose new work is. A lapsed login must not turn it into a guest's. */
export const author = computed<Author | null | undefined>(() =>
  account.value ?? lapsed.value ?? account.value
);

/** The same, once both of the values behind it have caught up with other tabs. */
export async function settledAuthor(): Promise<Author | null> {
  await Promise.all([storedAccount.load(), lapsed.load()]);
  return author.value ?? null;
}

export const preferences = new Stored<Preferences>(
  deviceStore,
  PREFERENCES_KEY,
  (stored) => ({ ...DEFAULT_PREFERENCES, ...stored as Partial<Preferences> }),
);

/** Resolves to false where storage is blocked, and it holds for this page only. */
export function prefer(change: Partial<Preferences>): Promise<boolean> {
  return preferences.update((current) => ({ ...current, ...change }))
    .then(() => true, () => false);
}

export const cadence = new Stored(
  deviceStore,
  "cadence",
  (stored) => stored ? parseCadence(stored) : DEFAULT_CADENCE,
);

/** What the server does not have yet, of every account at this browser. */
const waiting = signal({
  records: [] as LocalRecord[],
  changes: [] as QueuedChange[],
});

/** The part of it that is the author's. */
export const unsent = computed(() => {
  const id = author.value?.id;
  const records = waiting.value.records.filter(({ owner }) =>
    owner && owner.id === id
  );
  const changes = waiting.value.changes.filter((one) => one.authorId === id);
  const weapons = changes.filter((one) => one.kind === "weapon");
  return { records, changes, weapons };
});

export const accountRack = new Stored(accountStore, "weapons", parseRack);
export const guestRack = new Stored(deviceStore, "weapons", parseRack);

/** The author's weapons, newest first, and then any that a guest made. */
export const weapons = computed(() =>
  distinct([
    ...unsent.value.changes.reduce(applyChange, accountRack.value.weapons),
    ...guestRack.value.weapons,
  ])
);

/** Changes made in the armory since the last save. They belong to the device. */
export const tuning = new Stored<Partial<Weapon> | null>(
  deviceStore,
  "tuning",
  (stored) => {
    const { name, shot } = Object(stored);
    return stored ? { ...name && { name }, shot: parseShot(shot) } : null;
  },
);

export const lastSavedWeapon = computed(() =>
  weapons.value[0] ?? DEFAULT_WEAPON
);

/** The one in hand. */
export const weapon = computed<Weapon>(() => ({
  ...lastSavedWeapon.value,
  ...tuning.value,
}));

/** Counts up whenever records, here or on the server, may have changed. */
export const revision = signal(0);

/** The device has been read. Until then the signals hold their defaults. */
export const isLoaded = signal(false);
let loading: Promise<void> | undefined;

/**
 * Reads the device, once, and follows it from then on. Not before an island has
 * come alive: its first render must match the server's, which has the defaults.
 */
export function loadState(): Promise<void> {
  return loading ??= load();
}

async function load(): Promise<void> {
  const revise = () => void (document.hidden || revision.value++);
  onAnnouncement(() => revision.value++);
  addEventListener("online", revise);
  addEventListener("visibilitychange", revise);
  effect(() => void (storedAccount.value && (isAccountKnown.value = true)));
  const all = [
    storedAccount,
    lapsed,
    preferences,
    cadence,
    tuning,
    accountRack,
    guestRack,
    keyring,
    trusted,
  ];
  const loadAll = () => Promise.all(all.map((stored) => stored.load()));
  addEventListener("storage", loadAll);
  // A page that waits behind Back hears of no change.
  addEventListener("pageshow", loadAll);
  await loadAll();
  effect(() => applyAppearance(preferences.value));
  effect(() => showSignedIn(!!storedAccount.value));
  await loadUnsent();
  isLoaded.value = true;
  followUnsent();
}

/** Brings `unsent` up to date at once. It does so by itself a moment later. */
export async function loadUnsent(): Promise<void> {
  const [shelves, changes] = await Promise.all([
    Promise.all([listLocal("open"), listLocal("account")]).catch(() => []),
    listChanges(),
  ]);
  waiting.value = { records: shelves.flat().filter(isOnlyHere), changes };
}

/** A backlog is announced batch by batch, and is slow to read again each time. */
const BACKLOG = { records: 200, restMs: 1000 };

function followUnsent(): void {
  const read = signal<number | "reading">(0);
  effect(() => {
    const wanted = revision.value;
    if (read.value === wanted || read.value === "reading") return;
    read.value = "reading";
    loadUnsent().then(() => {
      const done = () => read.value = wanted;
      if (waiting.value.records.length < BACKLOG.records) done();
      else setTimeout(done, BACKLOG.restMs);
    });
  });
}

/** The account's rack as it will be once a change has been sent. */
function applyChange(rack: Weapon[], change: QueuedChange): Weapon[] {
  if (change.kind === "weapon-removal") return without(rack, change.weapon);
  if (change.kind !== "weapon") return rack;
  // One that the server refused stays for good, so it must not stay in hand.
  return change.refusal ? [...rack, change.weapon] : [change.weapon, ...rack];
}

function parseRack(stored: unknown): Rack {
  const { weapons, unsent } = Object(stored);
  return {
    weapons: distinct(usable(weapons)).slice(0, RACK_SIZE),
    unsent: usable(unsent),
  };
}

/** Leaves out what is damaged, so that it never reaches the speaker. */
function usable(stored: unknown): Weapon[] {
  return (Array.isArray(stored) ? stored : []).flatMap((weapon) => {
    try {
      return [parseWeapon(weapon)];
    } catch {
      return [];
    }
  });
}

function distinct(all: Weapon[]): Weapon[] {
  return [...new Map(all.map((one) => [identityOf(one), one])).values()];
}
