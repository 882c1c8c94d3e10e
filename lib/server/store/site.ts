/** The one value that says which site a database holds. Backups carry it. */
import { sha256 } from "../secrets.ts";
import { key } from "./keys.ts";
import { commitOrRetry, type Database } from "./kv.ts";
import type { Key, Row } from "./store.ts";
import { decodeIfSound } from "./value_format.ts";
import { setValue } from "./values.ts";

export interface Site {
  id: string;
  /** The names of the migrations that its data has had. */
  migrations: string[];
  /** When an account or a login last changed. It tells the newer of two copies. */
  accountsChangedAt?: number;
}

export const SITE = key("site", "identity");

/** Only a writer's own erasure also takes their records off their browsers. */
export type ErasedMark = true | "by its writer";

/** Marks an erased account, so that no restore brings it back. It names nobody. */
export function erasedKey(author: string): Key {
  return key("erased", sha256(author));
}

/** A damaged value reads as absent, so that it keeps no server from starting. */
export async function readSite({ kv }: Database): Promise<Row<Site | null>> {
  const row = await kv.get(SITE);
  return { ...row, value: row.value && decodeSite(row.value) };
}

export function decodeSite(bytes: Uint8Array): Site | null {
  const site = decodeIfSound<Site | null>(bytes)?.value;
  return site && Array.isArray(site.migrations) ? site : null;
}

/** Makes the value if it is missing, and sets the fields that `change` returns. */
export function saveSite(
  db: Database,
  change?: (site: Site) => Partial<Site>,
): Promise<Site> {
  return db.kv.transact("site", async () => {
    const row = await readSite(db);
    if (row.value && !change) return row.value;
    const before = row.value ?? { id: crypto.randomUUID(), migrations: [] };
    const site = { ...before, ...change?.(before) };
    await commitOrRetry(setValue(db.kv.atomic().check(row), SITE, site));
    return site;
  });
}
