/** Saving weapons. A guest's live on the device; an account's go by the outbox. */
import { parseWeapon, type Weapon } from "@/lib/record/weapon.ts";
import { weaponChange } from "../outbox/changes.ts";
import { fetchWeapons } from "../outbox/send_changes.ts";
import { queueChanges } from "../outbox/queue.ts";
import { author, guestRack, loadState, weapons } from "../state.ts";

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

/** All of the writer's weapons, the account's too if the server answers. */
export async function refreshWeapons(): Promise<Weapon[]> {
  await fetchWeapons();
  return weapons.value;
}
