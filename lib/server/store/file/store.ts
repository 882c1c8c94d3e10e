/**
 * A Deno KV file that this process owns.
 *
 * SQLite leaves what was deleted in its file's free space and in its log, and
 * Deno KV cannot ask it to clear them. So `clearDeleted` copies the live rows
 * into a new file while the old one goes on serving, and then copies again the
 * keys that were written meanwhile. Calls wait only for the last few of those,
 * and for the rename. Cut off at any point, it leaves one whole file.
 *
 * @module
 */
import { chmodSync, chownSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { DenoKvStore } from "../deno_kv.ts";
import { host } from "../host.ts";
import { persistently } from "../kv.ts";
import type * as store from "../store.ts";
import { Copier } from "./copy.ts";
import { Disk } from "./disk.ts";
import * as files from "./files.ts";

/** Few enough to copy while every call waits. */
const FEW_KEYS = 200;
/**
 * After this many rounds of copying new writes, calls wait for the rest however
 * many there are.
 */
const MAX_CATCH_UPS = 10;
/**
 * A request that read the old file would fail its check on the new one, so the
 * switch waits for a quiet moment.
 */
const LULL = { ms: 100, patienceMs: 5000 };

export class FileStore implements store.Store {
  readonly kind = "deno-kv";
  readonly maxChecks = host.maxChecks;
  readonly resendsForMs = 0;
  readonly #path: string;
  readonly #unlock: () => void;
  #disk?: Disk;
  /** Undefined after a failure to open the file. The next call tries again. */
  #connection?: Promise<DenoKvStore>;
  readonly #calls = new Set<Promise<unknown>>();
  /** How often the file has been replaced. Each new file numbers its stamps afresh. */
  #generation = 0;
  /** While a copy is made: the keys that it must take again, by their JSON. */
  #written?: Map<string, store.Key>;
  #lastCallAt = 0;
  #clearing?: Promise<void>;
  #isClosed = false;

  private constructor(path: string, unlock: () => void) {
    this.#path = path;
    this.#unlock = unlock;
  }

  /** `path` must be the real one, with no link in it. */
  static async open(
    path: string,
    watchDisk = (path: string) => new Disk(path),
  ): Promise<FileStore> {
    const store = new FileStore(path, await files.lockToWrite(path));
    try {
      files.removeDatabase(store.#copyPath);
      files.makePrivate(path);
      await store.#connect();
      store.#disk = watchDisk(path);
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get #copyPath(): string {
    return `${this.#path}.compacting`;
  }

  get: store.Store["get"] = (keys) => this.#use((file) => file.get(keys));

  list: store.Store["list"] = (range, options) =>
    this.#use((file) => file.list(range, options));

  commit(commit: store.Commit): Promise<string | null> {
    return this.#use(async (file) => {
      try {
        return await file.commit(commit);
      } catch (error) {
        if (!this.#disk?.makeRoomAfter(error)) throw error;
        return await file.commit(commit);
      } finally {
        for (const { key } of commit.writes) {
          this.#written?.set(JSON.stringify(key), key);
        }
      }
    });
  }

  isNearlyFull(): boolean {
    return this.#disk?.isLow() ?? false;
  }

  /** SQLite would go on answering from its cache, and writing to a deleted file. */
  isLost(): boolean {
    return !files.sizeOf(this.#path);
  }

  clearDeleted(now: () => number, progress: store.Progress): Promise<void> {
    return this.#clearing ??= this.#rewrite(now, () => {
      if (this.#isClosed) throw new Error("the database was closed");
      return progress();
    }).finally(() => this.#clearing = undefined);
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await this.#clearing?.catch(() => {});
    await this.#connection?.then((file) => file.close(), () => {});
    this.#unlock();
  }

  #use<T>(work: (file: DenoKvStore) => Promise<T>): Promise<T> {
    const call = (this.#connection ?? this.#connect()).then(work);
    const forget = (): boolean => this.#calls.delete(call);
    this.#calls.add(call);
    this.#lastCallAt = performance.now();
    call.then(forget, forget);
    return call;
  }

  /** Opens the file once `before` has ended. Calls made from now on wait for that. */
  #connect(before?: Promise<unknown>): Promise<DenoKvStore> {
    const connect = async (): Promise<DenoKvStore> => {
      await before?.catch(() => {});
      return this.#openFile(this.#path);
    };
    this.#connection = connect();
    this.#connection.catch(() => this.#connection = undefined);
    return this.#connection;
  }

  async #openFile(path: string): Promise<DenoKvStore> {
    return new DenoKvStore(await persistently(() => host.open(path)), {
      maxChecks: this.maxChecks,
      generation: this.#generation,
    });
  }

  async #rewrite(now: () => number, progress: store.Progress): Promise<void> {
    let copy: DenoKvStore | undefined;
    let admitReaders: (() => void) | undefined;
    this.#written = new Map();
    try {
      files.makePrivate(this.#copyPath);
      copy = await this.#openFile(this.#copyPath);
      const copier = new Copier(copy, now);
      await copier.copyAll(this, progress);
      admitReaders = await files.lockToReplace(this.#path);
      await this.#untilLull(progress);
      for (let i = 0; i < MAX_CATCH_UPS && this.#written.size > FEW_KEYS; i++) {
        await copier.copyAgain(this, this.#takeWritten());
      }
      const old = await (this.#connection ?? this.#connect());
      const replaced = this.#replace(old, copy, copier);
      await Promise.allSettled([this.#connect(replaced)]);
      await replaced;
    } finally {
      this.#written = undefined;
      admitReaders?.();
      await copy?.close();
      files.removeDatabase(this.#copyPath);
    }
  }

  async #untilLull(progress: store.Progress): Promise<void> {
    const giveUpAt = performance.now() + LULL.patienceMs;
    const isBusy = (): boolean =>
      performance.now() - this.#lastCallAt < LULL.ms;
    while (isBusy() && performance.now() < giveUpAt) {
      await sleep(LULL.ms / 4);
      await progress();
    }
  }

  /** Waits for the calls in hand, and puts the copy in the file's place. */
  async #replace(
    old: DenoKvStore,
    copy: DenoKvStore,
    copier: Copier,
  ): Promise<void> {
    await Promise.allSettled([...this.#calls]);
    await copier.copyAgain(old, this.#takeWritten()).finally(() => old.close());
    await copy.close();
    await Promise.all([this.#path, this.#copyPath].map(files.untilClosed));
    const { mode, uid, gid } = statSync(this.#path);
    chmodSync(this.#copyPath, mode);
    // Root may be the one who compacts, and the server must still own its file.
    if (statSync(this.#copyPath).uid !== uid) {
      chownSync(this.#copyPath, uid, gid);
    }
    files.renameDatabase(this.#copyPath, this.#path);
    this.#generation++;
  }

  #takeWritten(): store.Key[] {
    const keys = [...this.#written!.values()];
    this.#written!.clear();
    return keys;
  }
}
