import { writersReplica } from "../authors.ts";

/** Whether the writer is a guest with no record. Blocked storage holds none. */
export async function isNewcomer(): Promise<boolean> {
  const replica = writersReplica.value;
  if (replica.authorId) return false;
  return !await replica.read(({ records }) => records.count()).catch(() => 0);
}
