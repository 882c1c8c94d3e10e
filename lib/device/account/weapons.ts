/** Saving weapons. A guest's live on the device; an account's go by the outbox. */
import { parseWeapon, type Weapon } from "@/lib/record/weapon.ts";
import { addChanges, weaponChange } from "../outbox/changes.ts";
import { fetchWeapons, sendChange } from "../outbox/send_changes.ts";
import { sync } from "../outbox/sync.ts";
import { author, guestRack, loadState, loadUnsent, weapons } from "../state.ts";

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
  const changes = saved.map(weaponChange);
  await addChanges(to.id, changes).catch(async () => {
    for (const change of changes) await sendChange(change, to);
  });
  await loadUnsent();
  sync();
}

/** All of the writer's weapons, the account's too if the server answers. */
export async function refreshWeapons(): Promise<Weapon[]> {
  await fetchWeapons();
  return weapons.value;
}
