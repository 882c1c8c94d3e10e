import { changesSince, tipIn, tipKey } from "../accounts/change_log.ts";
import type { Database } from "../store/kv.ts";
import { erasedKey, type ErasedMark } from "../store/site.ts";
import { decodeIfSound } from "../store/value_format.ts";
import { parseCursor } from "./cursor.ts";

/**
 * Whether a device that has read up to `cursor` may drop its copies: the server has
 * lost nothing since, or the writer has erased the account. It needs no login,
 * because the device that asks is one whose login has ended.
 */
export async function hasEverything(
  db: Database,
  author: string,
  cursor = "",
): Promise<boolean> {
  const [tipRow, erased] = await db.kv.getMany([
    tipKey(author),
    erasedKey(author),
  ]);
  if (erased.value) {
    return decodeIfSound<ErasedMark>(erased.value)?.value === "by its writer";
  }
  const [from, tip] = [parseCursor(cursor)?.point, tipIn(tipRow)];
  return Boolean(from && tip && await changesSince(db, author, from, tip, 1));
}
