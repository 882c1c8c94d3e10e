import { exportZip, only } from "@/lib/transfer/export.ts";
import type { Head } from "../records/heads.ts";
import { listPieceNames } from "../records/pieces.ts";
import { eachRecord } from "../records/read.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import { listValues } from "../store/values.ts";
import { listWeapons } from "../weapons.ts";
import { readAccount, type User } from "../accounts/users.ts";

/**
 * A ZIP of everything that the user has stored by now, made as it is read. If
 * any of that goes before it is read, the stream fails.
 */
export async function exportUser(
  db: Database,
  user: User,
  onRecord?: () => void,
): Promise<ReadableStream<Uint8Array>> {
  const ids = new Set<string>();
  const prefix = key("records", user.id);
  for await (const { value } of listValues<Head>(db, { prefix })) {
    ids.add(value.summary.id);
  }
  const weapons = await listWeapons(db, user.id);
  const pieces = await listPieceNames(db, user.id);
  // An erasure takes the account first, so while it stands nothing was missed.
  await readAccount(db, user.id);
  return exportZip({
    exportedAt: db.now(),
    account: user,
    weapons,
    pieces,
    ...only(ids, async function* () {
      for await (const record of eachRecord(db, user.id)) {
        onRecord?.();
        yield record;
      }
    }),
  });
}
