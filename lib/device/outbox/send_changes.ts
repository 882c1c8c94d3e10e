/** The requests that queued changes become, and the weapons that come back. */
import {
  DEFAULT_WEAPON,
  isSameWeapon,
  type Weapon,
  without,
} from "@/lib/record/weapon.ts";
import {
  api,
  type ApiError,
  isGone,
  isRefusal,
  messageOf,
  recordPath,
} from "../api.ts";
import { withLock } from "../locks.ts";
import type { Author } from "../records/local.ts";
import {
  account,
  accountRack,
  loadState,
  prefer,
  preferences,
  storedAccount,
} from "../state.ts";
import {
  addChanges,
  type Change,
  listChanges,
  removeChanges,
  replaceChange,
  weaponChange,
} from "./changes.ts";

const WEAPONS_LOCK = "firewriter-weapons";

/** Sends the author's changes of some kinds, in the order of their making. */
export async function sendChanges(
  author: Author,
  ...kinds: Change["kind"][]
): Promise<void> {
  for (const change of await listChanges()) {
    const isDue = change.authorId === author.id && kinds.includes(change.kind);
    if (!isDue || change.refusal) continue;
    try {
      await sendChange(change, author);
      await removeChanges([change]);
    } catch (error) {
      if (!isRefusal(error as ApiError)) throw error;
      await replaceChange({ ...change, refusal: messageOf(error) });
    }
  }
}

export async function sendChange(
  change: Change,
  author: Author,
): Promise<void> {
  const userId = author.id;
  switch (change.kind) {
    case "weapon": {
      const { weapon, saveId } = change;
      await api("PUT", "/api/weapon", { body: weapon, userId, saveId });
      return rack(author, (known) => [weapon, ...known]);
    }
    case "piece": {
      // Few pages need it, and the writing page counts its bytes.
      const { sendNaming } = await import("../pieces/requests.ts");
      return sendNaming(author, change.naming);
    }
    case "day-end": {
      const dayEndsAt = change.hour;
      await api("PUT", "/api/me", { body: { day_ends_at: dayEndsAt }, userId });
      return storedAccount.update((now) =>
        now?.id === userId ? { ...now, dayEndsAt } : now
      ).catch(() => {});
    }
    case "weapon-removal":
      await api("POST", "/api/weapons/remove", { body: change.weapon, userId });
      return rack(author, (known) => without(known, change.weapon));
    case "deletion":
      await api("DELETE", recordPath(change.recordId), { userId })
        .catch((error) => isGone(error) || Promise.reject(error));
  }
}

/** The account's hour holds in every browser. One that has none takes this one's. */
export function syncDayEnd(author: Author): Promise<void> {
  return withLock("firewriter-day-end", async () => {
    await sendChanges(author, "day-end");
    if (account.value?.id !== author.id) return;
    const [hour, chosen] = [
      preferences.value.dayEndsAt,
      account.value.dayEndsAt,
    ];
    if (chosen === null && hour > 0) {
      await sendChange({ kind: "day-end", hour }, author);
    } else if (typeof chosen === "number" && chosen !== hour) {
      await prefer({ dayEndsAt: chosen });
    }
  });
}

/** Sends the author's weapons, and then asks which one is in hand. */
export function syncWeapons(author: Author): Promise<void> {
  return withLock(WEAPONS_LOCK, async () => {
    await queueRackedWeapons(author);
    await sendChanges(author, "weapon", "weapon-removal");
    const active = await api<Weapon>("GET", "/api/weapon", {
      userId: author.id,
    });
    await rack(author, (known) => {
      // The server's stand-in for "none" must not hide a weapon made as a guest.
      const isNone = known.length === 0 && isSameWeapon(active, DEFAULT_WEAPON);
      return isNone ? [] : [active, ...known];
    });
  });
}

/** Asks for all of the account's weapons. With no answer, the device's stand. */
export async function fetchWeapons(): Promise<void> {
  await loadState();
  const author = account.value;
  if (!author) return;
  await withLock(WEAPONS_LOCK, async () => {
    const { weapons } = await api<{ weapons: Weapon[] }>(
      "GET",
      "/api/weapons",
      {
        userId: author.id,
      },
    );
    await rack(author, () => weapons);
  }).catch(() => {});
}

/** Changes the device's copy of the account's weapons, unless it has signed out. */
async function rack(
  author: Author,
  change: (known: Weapon[]) => Weapon[],
): Promise<void> {
  if (account.value?.id !== author.id) return;
  await accountRack.update((now) => ({ ...now, weapons: change(now.weapons) }))
    .catch(() => {});
}

/** Takes over what release 1.0.0 could not send. One of its tabs may be open. */
export async function queueRackedWeapons(author: Author): Promise<void> {
  const { unsent } = await accountRack.load();
  if (unsent.length === 0) return;
  await addChanges(author.id, unsent.map(weaponChange));
  await accountRack.update((now) => ({ ...now, unsent: [] }));
}
