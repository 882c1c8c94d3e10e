/**
 * One table, and two functions that each do a whole call in one statement. So a
 * call is one round trip, and keeps no state that a pooler could mix up.
 *
 * @module
 */
import type { Pool } from "pg";
import { type Access, EmptiedError } from "../store.ts";
import { hideRowsFromOtherRoles } from "./row_security.ts";

const SCHEMA_VERSION = 1;
/** Sets our advisory locks apart from any other program's. */
const LOCK_CLASS = 0x46697265;
/** Keys share this many locks, so that PostgreSQL's table of locks cannot fill. */
const LOCKS = 1024;

/** Every query goes by the key, so one plan, made once, is always right. */
const BY_INDEX = `
  set plan_cache_mode = force_generic_plan set jit = off
  set enable_seqscan = off set enable_bitmapscan = off
  set enable_hashjoin = off set enable_mergejoin = off`;

const TABLE = `
  create table firewriter (
    key bytea primary key,
    value bytea,
    sum bigint,
    version bigint not null,
    expires_at timestamptz,
    check ((value is null) <> (sum is null))
  ) with (toast_tuple_target = 8160);
  -- Values come compressed, and statistics would keep samples of deleted ones.
  alter table firewriter
    alter value set storage external,
    alter value set statistics 0,
    alter key set statistics 0;
  create index on firewriter (expires_at) where expires_at is not null;
  create sequence firewriter_versions;`;

/**
 * `slot` numbers the requested keys from 1, and then the ranges. The function is
 * declared stable, which makes all its reads one snapshot.
 */
const READ = `
  create function firewriter_read(
    keys bytea[], starts bytea[], ends bytea[], limits int[], reverses boolean[]
  ) returns table (slot int, key bytea, value bytea, sum bigint, version bigint)
  language plpgsql stable ${BY_INDEX} as $$
  begin
    return query
      select wanted.n::int, null::bytea, f.value, f.sum, f.version
      from unnest(keys) with ordinality wanted (key, n)
      join firewriter f on f.key = wanted.key;
    for i in 1 .. cardinality(starts) loop
      if reverses[i] then
        return query
          select cardinality(keys) + i, f.key, f.value, f.sum, f.version
          from firewriter f where f.key >= starts[i] and f.key < ends[i]
          order by f.key desc limit limits[i];
      else
        return query
          select cardinality(keys) + i, f.key, f.value, f.sum, f.version
          from firewriter f where f.key >= starts[i] and f.key < ends[i]
          order by f.key limit limits[i];
      end if;
    end loop;
  end $$;`;

/**
 * An absent key has no row to lock, so the locks are advisory, and taken in order
 * so that two commits cannot wait for each other. Each statement after them sees
 * what their last holder wrote.
 */
const COMMIT = `
  create function firewriter_commit(
    checked bytea[], versions bigint[], deleted bytea[],
    written bytea[], contents bytea[], lifetimes bigint[],
    summed bytea[], amounts bigint[]
  ) returns bigint
  language plpgsql ${BY_INDEX} set lock_timeout = '3s' as $$
  declare
    stamp bigint;
  begin
    perform pg_advisory_xact_lock(${LOCK_CLASS}, lock) from (
      select distinct hashtext(encode(key, 'hex')) & ${LOCKS - 1} as lock
      from unnest(checked || deleted || written || summed) key order by lock
    ) locks;
    if exists (
      select from unnest(checked, versions) seen (key, version)
      left join firewriter f on f.key = seen.key
      where f.version is distinct from seen.version
    ) then
      return null;
    end if;
    stamp := nextval('firewriter_versions');
    delete from firewriter where key = any (deleted);
    insert into firewriter (key, value, version, expires_at)
      select key, value, stamp, now() + ms * interval '1 ms'
      from unnest(written, contents, lifetimes) new (key, value, ms)
      on conflict (key) do update set value = excluded.value, sum = null,
        version = stamp, expires_at = excluded.expires_at;
    insert into firewriter as f (key, sum, version)
      select key, amount, stamp from unnest(summed, amounts) new (key, amount)
      on conflict (key) do update
        set sum = coalesce(f.sum, 0) + excluded.sum, version = stamp;
    return stamp;
  end $$;`;

/** One transaction, under a lock, so that instances which start together take turns. */
const CREATE = `
  select pg_advisory_xact_lock(${LOCK_CLASS}, -1);
  create table if not exists firewriter_schema (version int not null);
  do $create$ begin
    if exists (select from firewriter_schema) then return; end if;
    ${TABLE} ${READ} ${COMMIT}
    insert into firewriter_schema values (${SCHEMA_VERSION});
  end $create$;`;

/** Checks that the database is fit for use. Unless it is only to read, it makes what is missing. */
export async function prepareSchema(
  pool: Pool,
  access: Access,
): Promise<void> {
  const { rows: [{ exists, isolation }] } = await pool.query(`
    select to_regclass('firewriter_schema') is not null as exists,
      current_setting('transaction_isolation') as isolation`);
  if (isolation !== "read committed") {
    throw new Error(
      `its default_transaction_isolation is ${isolation}, and must be read committed.`,
    );
  }
  if (!exists) {
    if (access === "read") throw new Error("it holds no Firewriter site.");
    await pool.query(CREATE);
  }
  if (access !== "read") await hideRowsFromOtherRoles(pool);
  const { rows } = await pool.query("select version from firewriter_schema");
  if (rows.length === 0) throw new Error("this user does not own its tables.");
  const [{ version }] = rows;
  if (version !== SCHEMA_VERSION) {
    throw new Error(
      `its tables have version ${version}, which only a later Firewriter knows.`,
    );
  }
  // Every commit advances the sequence, and emptying the table does not reset it.
  const { rows: [{ emptied }] } = await pool.query(`
    select is_called and not exists (select from firewriter) as emptied
    from firewriter_versions`);
  if (emptied && access !== "alone") throw new EmptiedError();
}
