import type { Author } from "../records/local.ts";
import { loadUnsent } from "../state.ts";
import { addChanges, type Change } from "./changes.ts";
import { sendChange } from "./send_changes.ts";
import { sync } from "./sync.ts";

/** Does not wait for the server, unless this browser will store nothing. */
export async function queueChanges(
  author: Author,
  changes: Change[],
): Promise<void> {
  await addChanges(author.id, changes).catch(async () => {
    for (const change of changes) await sendChange(change, author);
  });
  await loadUnsent();
  sync();
}
