/** The one value that says which site a database holds. Backups carry it. */
import { key } from "./keys.ts";
import { commitOrRetry, type Database } from "./kv.ts";
import type { Row } from "./store.ts";
import { decodeIfSound } from "./value_format.ts";
import { setValue } from "./values.ts";

export interface Site {
  id: string;
  /** The names of the migrations that its data has had. */
  migrations: string[];
}

const SITE = key("site", "identity");

/** A damaged value reads as absent, so that it keeps no server from starting. */
export async function readSite({ kv }: Database): Promise<Row<Site | null>> {
  const row = await kv.get(SITE);
  const stored = row.value && decodeIfSound<Site>(row.value);
  return { ...row, value: stored?.value ?? null };
}

/** Makes the value if it is missing, and notes that `migration` has run. */
export function saveSite(db: Database, migration?: string): Promise<Site> {
  return db.kv.transact("site", async () => {
    const row = await readSite(db);
    if (row.value && !migration) return row.value;
    const site = row.value ?? { id: crypto.randomUUID(), migrations: [] };
    if (migration && !site.migrations.includes(migration)) {
      site.migrations.push(migration);
    }
    await commitOrRetry(setValue(db.kv.atomic().check(row), SITE, site));
    return site;
  });
}
