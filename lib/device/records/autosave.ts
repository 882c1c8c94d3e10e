/**
 * Stores a run from the moment it reaches its target. The writing tab holds a
 * lock, so any other tab can tell a run in progress from one whose tab died.
 *
 * @module
 */
import type { WritingRecord } from "@/lib/record/record.ts";
import { hasLocks, holdLock, isLockFree, withLock } from "../locks.ts";
import { listLocal, putLocal, updateLocal } from "./local.ts";
import {
  type Author,
  idsOf,
  type LocalRecord,
  toLocal,
} from "./local_record.ts";
import { preferences } from "../state.ts";
import { trusted } from "../encryption/stores.ts";

/** Without locks, a copy left this long has outlasted any run's silence. */
const ORPHANED_AFTER_MS = 120_000;

const lockOf = (id: string): string => `firewriter-run-${id}`;

export class Autosave {
  readonly #author: Author | null;
  readonly #lock: Promise<() => void>;
  #latest?: () => WritingRecord;
  #isWriting = false;

  constructor(id: string, author: Author | null) {
    this.#author = author;
    this.#lock = holdLock(lockOf(id));
    // While the run goes on, so that its end need not wait for the network.
    if (author && trusted.value.byAuthor[author.id]) {
      import("@/lib/encryption/files.ts").catch(() => {});
    }
  }

  get #staysHere(): boolean {
    return this.#author !== null && preferences.value.deviceOnly === true;
  }

  /** Refreshes the copy. Calls that arrive during a write share the next one. */
  async refresh(snapshot: () => WritingRecord): Promise<void> {
    this.#latest = snapshot;
    if (this.#isWriting) return;
    this.#isWriting = true;
    try {
      await this.#lock;
      while (this.#latest) {
        const record = this.#latest();
        this.#latest = undefined;
        const open = toLocal(record, this.#author, "open");
        await putLocal({ ...open, ...this.#staysHere && { staysHere: true } });
      }
    } finally {
      this.#isWriting = false;
    }
  }

  /** Stores the final record. It awaits nothing first: the tab may be closing. */
  async seal(record: WritingRecord): Promise<void> {
    this.#latest = undefined;
    // If this fails the lock stays, so that an earlier, shorter copy is not sent
    // while this tab has the whole.
    await putLocal(toLocal(record, this.#author, sealed(this.#staysHere)));
    // Browsers may clear an idle site's storage unless it asks them not to.
    // Firefox asks the writer in turn, so this waits until they have finished.
    navigator.storage?.persist?.().catch(() => {});
    (await this.#lock)();
  }
}

/** Does `work` once a run's tab has sealed it or is gone. */
export function afterRun(id: string, work: () => Promise<void>): Promise<void> {
  return withLock(lockOf(id), work);
}

function sealed(staysHere = false): LocalRecord["status"] {
  return staysHere ? "device-only" : "unsent";
}

/** Seals the open copies whose tab is gone. */
export async function sealOrphans(): Promise<void> {
  const orphans: LocalRecord[] = [];
  for (const local of await listLocal("open")) {
    const isOrphan = hasLocks()
      ? await isLockFree(lockOf(local.summary.id))
      : Date.now() - local.summary.created_at > ORPHANED_AFTER_MS;
    if (isOrphan) orphans.push(local);
  }
  await updateLocal(
    idsOf(orphans),
    ({ status, staysHere }) =>
      status === "open" ? { status: sealed(staysHere) } : {},
  );
}
