/** What was made here as a guest joins an account only when its writer says so. */
import { isSameWeapon } from "@/lib/record/weapon.ts";
import { addChanges, weaponChange } from "../outbox/changes.ts";
import { sync } from "../outbox/sync.ts";
import { guestNames } from "../pieces/stores.ts";
import { guestIds } from "../records/guests.ts";
import { type Author, authorOf, updateLocal } from "../records/local.ts";
import { accountRack, guestRack, loadUnsent } from "../state.ts";
import { accountStore } from "../store.ts";

const DECLINED_KEY = "declined-guest-records";

/** Gives a guest's records, pieces and weapons to an account. First ask, naming it. */
export async function claimGuestWork(account: Author): Promise<void> {
  await updateLocal(await guestIds(), () => ({ owner: authorOf(account) }));
  const fresh = (await guestRack.load()).weapons.filter((weapon) =>
    !accountRack.value.weapons.some((known) => isSameWeapon(known, weapon))
  );
  await addChanges(account.id, fresh.reverse().map(weaponChange));
  const { names } = await guestNames.load();
  await addChanges(
    account.id,
    // What a guest left empty must not take away what the account has.
    names.map(({ id, title, goal_words }) => ({
      kind: "piece",
      naming: { id, ...title && { title }, ...goal_words && { goal_words } },
    })),
  );
  await loadUnsent();
  await guestNames.update(() => null);
  await guestRack.update(() => null);
  await sync();
}

/** Remembers a "no" until the writer signs out. Unstored, it is asked again. */
export function declineClaim(): Promise<void> {
  return accountStore.setItem(DECLINED_KEY, { version: 1 }).catch(() => {});
}

export function hasDeclinedClaim(): Promise<boolean> {
  return accountStore.hasItem(DECLINED_KEY).catch(() => false);
}
