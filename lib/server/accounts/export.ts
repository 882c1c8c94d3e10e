import { exportZip } from "@/lib/transfer/export.ts";
import { eachRecord } from "../records/read.ts";
import { listWeapons } from "../weapons.ts";
import type { User } from "./users.ts";
import type { Database } from "@/lib/server/store/kv.ts";

/** A ZIP of everything that the user has stored, made as it is read. */
export async function exportUser(
  db: Database,
  user: User,
  onRecord?: () => void,
): Promise<ReadableStream<Uint8Array>> {
  return exportZip({
    exportedAt: db.now(),
    account: user,
    weapons: await listWeapons(db, user.id),
    async *records() {
      for await (const record of eachRecord(db, user.id)) {
        onRecord?.();
        yield record;
      }
    },
  });
}
