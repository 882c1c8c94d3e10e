import {
  identityOf,
  parseWeapon,
  type Weapon,
  without,
} from "@/lib/record/weapon.ts";
import { writersReplica } from "../authors.ts";
import type { Writing } from "../transaction.ts";
import { command } from "./command.ts";

/** Saves weapons, and leaves the last one in hand. */
export async function saveWeapon(...drafts: Weapon[]): Promise<void> {
  const saved = drafts.map(parseWeapon);
  await command(writersReplica.value, (writing) => {
    for (const weapon of saved) rack(writing, weapon);
    delete writing.state.choices.tuning;
  });
}

export function removeWeapon(weapon: Weapon): Promise<void> {
  return command(writersReplica.value, (writing) => unrack(writing, weapon));
}

export function rack(writing: Writing, weapon: Weapon): void {
  writing.state.weapons = [weapon, ...without(writing.state.weapons, weapon)];
  writing.enqueue({ kind: "weapon", id: identityOf(weapon), weapon });
}

export function unrack(writing: Writing, weapon: Weapon): void {
  writing.state.weapons = without(writing.state.weapons, weapon);
  writing.enqueue({
    kind: "weapon",
    id: identityOf(weapon),
    weapon: { ...weapon, isRemoved: true },
  });
}
