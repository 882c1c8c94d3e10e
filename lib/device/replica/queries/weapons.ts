import { identityOf, type Weapon } from "@/lib/record/weapon.ts";
import { writersReplica } from "../authors.ts";
import type { Operation } from "../schema.ts";
import { outboxKey } from "../transaction.ts";

/** The operation that is yet to send a saved weapon, if there is one. */
export function unsentWeapon(weapon: Weapon): Promise<Operation | undefined> {
  const key = outboxKey({ kind: "weapon", id: identityOf(weapon) });
  return writersReplica.value.read(({ outbox }) => outbox.get(key));
}
