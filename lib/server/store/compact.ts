import { isFilePath, isPostgresUrl } from "./address.ts";
import { compactFile } from "./file/compact.ts";

interface Compacted {
  /** The database's size in bytes. */
  before: number;
  after: number;
  /** Where deleted text may still be. */
  caveat?: string;
}

/** Rewrites the database's files, so that nothing deleted is left in them. */
export async function compactDatabase(
  path: string | undefined,
  progress: () => void,
): Promise<Compacted> {
  if (isFilePath(path)) return compactFile(path, progress);
  if (!isPostgresUrl(path)) {
    throw new Error(
      "only a file or PostgreSQL can be. For a denokv server, stop it and compact its file.",
    );
  }
  const { compactPostgres } = await import("./postgres/compact.ts");
  const { isLogClean, ...sizes } = await compactPostgres(path!);
  return isLogClean ? sizes : {
    ...sizes,
    caveat: "PostgreSQL's write-ahead log may hold deleted text until it is " +
      "written over. To clear it too, set wal_recycle=off and compact as a superuser, " +
      "with no replication slot, archiver or wal_keep_size holding it back.",
  };
}
