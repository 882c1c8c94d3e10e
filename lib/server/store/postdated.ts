import { familiesWhere, key, longestLife } from "./keys.ts";
import type { Database } from "./kv.ts";
import { decodeIfSound } from "./value_format.ts";
import { isPostdated } from "./values.ts";

/**
 * Deletes what a fast clock wrote. Such a value reads as absent today, but a
 * link that was made a year ahead would begin to work when that year had passed.
 * Logins are spared: to a clock that is behind, all of them look postdated.
 */
export async function deletePostdated({ kv, now }: Database): Promise<void> {
  for (
    const family of familiesWhere(({ role, lifeMs }) =>
      role === "transient" && lifeMs !== undefined
    )
  ) {
    for await (const page of kv.pages({ prefix: key(family) })) {
      const op = kv.atomic();
      for (const { key, value } of page) {
        const expiresAt = decodeIfSound(value)?.expiresAt;
        if (isPostdated(expiresAt, longestLife(key), now())) op.delete(key);
      }
      if (op.writes.length > 0) await op.commit();
    }
  }
}
