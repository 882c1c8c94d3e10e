import type { Pool } from "pg";

/**
 * Hosts such as Supabase grant every new table to roles that anyone on the web
 * can use. With row-level security on and no policy, only a table's owner sees
 * or changes its rows.
 */
export async function hideRowsFromOtherRoles(pool: Pool): Promise<void> {
  const { rows } = await pool.query(`
    select oid::regclass::text as name from pg_class
    where relname in ('firewriter', 'firewriter_schema', 'firewriter_reserve')
      and pg_table_is_visible(oid) and pg_has_role(relowner, 'usage')
      and not relrowsecurity`);
  for (const { name } of rows) {
    await pool.query(`alter table ${name} enable row level security`);
  }
}
