/** The rack. A guest's lives on the device; an account's goes by the outbox. */
import {
  isSameWeapon,
  parseWeapon,
  type Weapon,
  without,
} from "@/lib/record/weapon.ts";
import { removeChanges, weaponChange } from "../outbox/changes.ts";
import { fetchWeapons } from "../outbox/send_changes.ts";
import { queueChanges } from "../outbox/queue.ts";
import { author, guestRack, loadState, unsent, weapons } from "../state.ts";

/**
 * Stores weapons, and leaves the last one in hand. It does not wait for the
 * server, unless this browser will store nothing.
 */
export async function saveWeapon(...drafts: Weapon[]): Promise<void> {
  const saved = drafts.map(parseWeapon);
  await loadState();
  const to = author.value;
  if (!to) {
    return guestRack.update((rack) => ({
      ...rack,
      weapons: [...saved.toReversed(), ...rack.weapons],
    }));
  }
  await queueChanges(to, saved.map(weaponChange));
}

/** Takes a weapon off the rack, wherever it was saved. */
export async function removeWeapon(weapon: Weapon): Promise<void> {
  if (guestRack.value.weapons.some((one) => isSameWeapon(one, weapon))) {
    await guestRack.update((rack) => ({
      ...rack,
      weapons: without(rack.weapons, weapon),
    }));
  }
  const from = author.value;
  if (!from) return;
  await removeChanges(
    unsent.value.weapons.filter((one) => isSameWeapon(one.weapon, weapon)),
  );
  await queueChanges(from, [{ kind: "weapon-removal", weapon }]);
}

/** All of the writer's weapons, the account's too if the server answers. */
export async function refreshWeapons(): Promise<Weapon[]> {
  await fetchWeapons();
  return weapons.value;
}
