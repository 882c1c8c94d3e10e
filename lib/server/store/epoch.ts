import { randomSecret } from "../secrets.ts";
import { key } from "./keys.ts";
import type { Database } from "./kv.ts";
import type { Row } from "./store.ts";
import { decodeIfSound } from "./value_format.ts";
import { setValue } from "./values.ts";

export const EPOCH = key("epoch");

/**
 * A random name for this database's present life, made when it is first asked
 * for. Backups leave it out, so a restore changes it, and devices learn that the
 * server may have lost something. To save a trip, pass the row read at `EPOCH`.
 */
export async function readEpoch(
  db: Database,
  known?: Row<Uint8Array | null>,
): Promise<string> {
  const row = known ?? await db.kv.get(EPOCH);
  const stored = row.value && decodeIfSound<string>(row.value);
  if (stored) return stored.value;
  await setValue(db.kv.atomic().check(row), EPOCH, randomSecret(12)).commit();
  return readEpoch(db);
}
