/**
 * Moves the old stores into replicas. Each thing is copied, read back, and only
 * then removed, and copying twice changes nothing. So it can be cut off anywhere.
 *
 * @module
 */
import { createStorage } from "@/lib/storage/mod.ts";
import { withLockOrTakeOver } from "../../platform/locks.ts";
import { moveChanges } from "./changes.ts";
import { moveRecords } from "./records.ts";
import { moveValues, type OldValues } from "./values.ts";

/** A second tab waits this long for the first, which may be frozen. */
const PATIENCE_MS = 5000;

export function migrate(databases: string[], oldKey: RegExp): Promise<void> {
  return withLockOrTakeOver("firewriter-migration", PATIENCE_MS, async () => {
    const storage = createStorage({ keyPrefix: "" });
    const stored = Object.entries(localStorage).filter(([key]) =>
      oldKey.test(key)
    );
    const values: OldValues = Object.fromEntries(
      await Promise.all(stored.map(async ([key]) => [
        key,
        await storage.getItem(key).catch((error) => {
          // A damaged value held only a choice or a copy, and never a record.
          if (error.name !== "CodecError" && error.name !== "SyntaxError") {
            throw error;
          }
        }),
      ])),
    );
    await moveValues(values);
    // At once, or each try at the records would bring back a key after Lock.
    for (const [key, raw] of stored) {
      if (localStorage.getItem(key) === raw) localStorage.removeItem(key);
    }
    if (databases.includes("firewriter")) await moveRecords();
    if (databases.includes("firewriter-outbox")) await moveChanges();
  });
}
