/** Counts again the tallies of 1.0.0, which lack `dayStarts` and `imported_words`. */
import { rebuildDerived } from "../records/rebuild.ts";
import { listEntries } from "../store/values.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";

export async function recountTallies(db: Database): Promise<void> {
  const authors = new Set<string>();
  for await (
    const tally of listEntries<{ version: number }>(db, {
      prefix: key("tallies"),
    })
  ) {
    if (tally.value?.version === 1) authors.add(String(tally.key[1]));
  }
  for (const author of authors) await rebuildDerived(db, author);
}
