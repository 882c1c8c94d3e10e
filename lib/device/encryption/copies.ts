/**
 * What waits on this device is readable while its key is here too, and encrypted
 * otherwise. A run is always stored readable first, because that cannot wait for
 * anything: its tab may be closing.
 *
 * @module
 */
import { filesOf, hasReadableParts } from "@/lib/encryption/shapes.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { withLock } from "../locks.ts";
import { listChanges, replaceChange } from "../outbox/changes.ts";
import {
  listLocal,
  type LocalRecord,
  openLocal,
  toLocal,
  updateLocal,
} from "../records/local.ts";
import { storedAccount } from "../state.ts";
import { decryptRecord } from "./reading.ts";
import { encryptNaming, loadAge } from "./sending.ts";
import { keyChange } from "./status.ts";
import { hasKey, keyring, trusted } from "./stores.ts";

const NO_FILES = {
  encrypted: undefined,
  encrypted_observation: undefined,
  encrypted_reflection: undefined,
};

/** Encrypts or decrypts each copy, as the keys now stand. */
export function settleCopies(): Promise<void> {
  return withLock("firewriter-copies", async () => {
    const [account, { byAuthor }, { pairs }] = await Promise.all([
      storedAccount.load(),
      trusted.load(),
      keyring.load(),
    ]);
    if (pairs.length + Object.keys(byAuthor).length === 0) return;
    // A key that was replaced is most likely lost, and the new one is not yet trusted.
    if (account) await noteReplacement(byAuthor[account.id]);
    const lockedTo = (id = ""): string | undefined => {
      const key = byAuthor[id];
      const isUnlocked = id === account?.id && hasKey(key);
      return isUnlocked || trusted.value.replaced.some((old) => old === key)
        ? undefined
        : key;
    };

    for (const local of await listLocal("account").catch(() => [])) {
      const recipient = lockedTo(local.owner?.id);
      if (recipient && hasReadableParts(local)) {
        const { encryptRecord } = await loadAge();
        await rewrite(local, (record) => encryptRecord(record, recipient));
      } else if (!recipient && local.owner?.id === account?.id) {
        if (filesOf(local).length > 0) await rewrite(local, decryptRecord);
      }
    }
    for (const change of await listChanges()) {
      const recipient = lockedTo(change.authorId);
      if (!recipient || change.kind !== "piece" || !change.naming.title) {
        continue;
      }
      const naming = await encryptNaming(change.naming, recipient);
      await replaceChange({ ...change, naming });
    }
  });
}

/** Stored, since it must still be known after signing out. */
async function noteReplacement(key: string | undefined): Promise<void> {
  const isReplaced = keyChange.value === "replaced";
  if (!key || isReplaced === trusted.value.replaced.includes(key)) return;
  await trusted.update((now) => ({
    ...now,
    replaced: isReplaced
      ? [...now.replaced, key]
      : now.replaced.filter((old) => old !== key),
  })).catch(() => {}); // Unstored, it holds for this page.
}

/** A copy that does not open, or that changes meanwhile, stays as it is. */
async function rewrite(
  before: LocalRecord,
  change: (record: AnnotatedRecord) => Promise<AnnotatedRecord>,
): Promise<void> {
  const record = await openLocal(before).then(change).catch(() => undefined);
  if (!record) return;
  await updateLocal([record.id], (now) => {
    if (contentOf(now) !== contentOf(before)) return {};
    // A tab of release 1.0.0 takes an encrypted copy for an empty one, and is refused.
    const isRetried = now.encrypted && now.status === "refused";
    return {
      ...NO_FILES,
      ...toLocal(record, now.owner, isRetried ? "unsent" : now.status),
    };
  });
}

function contentOf(local: LocalRecord): string {
  const { summary, observation, reflection } = local;
  return JSON.stringify([summary, observation, reflection, filesOf(local)]);
}
