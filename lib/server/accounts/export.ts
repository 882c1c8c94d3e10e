import { exportZip } from "@/lib/transfer/export.ts";
import { eachRecord } from "../records/read.ts";
import type { Store } from "../services.ts";
import { listWeapons } from "../weapons.ts";
import type { User } from "./users.ts";

/** A ZIP of everything that the user has stored, made as it is read. */
export async function exportUser(
  store: Store,
  user: User,
  onRecord?: () => void,
): Promise<ReadableStream<Uint8Array>> {
  return exportZip({
    exportedAt: store.now(),
    account: user,
    weapons: await listWeapons(store, user.id),
    async *records() {
      for await (const record of eachRecord(store, user.id)) {
        onRecord?.();
        yield record;
      }
    },
  });
}
