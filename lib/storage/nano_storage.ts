import {
  type Backend,
  defaultBackend,
  inTurn,
  isQuotaError,
  listKeys,
} from "./backend.ts";
import {
  compressJson,
  decompress,
  decompressJson,
  fromJson,
  getByteLength,
  toJson,
} from "./compression.ts";
import { type NanoStorageConfig, resolveConfig } from "./config.ts";

export interface StorageStats {
  totalItems: number;
  /** Bytes stored, for the items that can be read. */
  compressedSize: number;
  /** Bytes of those items' JSON. */
  originalSize: number;
  /** `compressedSize` over `originalSize`; 1 when empty. */
  compressionRatio: number;
}

/** A key-value store that compresses its JSON. Calls take effect in order, awaited or not. */
export class NanoStorage {
  readonly #config: NanoStorageConfig;

  constructor(config?: Partial<NanoStorageConfig>) {
    this.#config = resolveConfig(config);
  }

  /** Whether there is somewhere to store items. */
  isSupported(): boolean {
    return Boolean(this.#config.backend ?? defaultBackend());
  }

  /** Stores `value` as it is now. If the store is full, the old value stays. */
  async setItem(key: string, value: unknown): Promise<void> {
    const json = toJson(value);
    await this.#inTurn(async (backend) => {
      const { data, compressedSize } = await compressJson(json, this.#config);
      try {
        await backend.setItem(this.#fullKey(key), data);
      } catch (cause) {
        if (!isQuotaError(cause)) throw cause;
        throw new Error(`storage full, size: ${compressedSize}b`, { cause });
      }
    });
  }

  /** The value under `key`, or null if there is none. */
  async getItem<T = unknown>(key: string): Promise<T | null> {
    const data = await this.#read(key);
    return data === null ? null : decompress<T>(data);
  }

  async removeItem(key: string): Promise<void> {
    await this.#inTurn((backend) => backend.removeItem(this.#fullKey(key)));
  }

  async hasItem(key: string): Promise<boolean> {
    return await this.#read(key) !== null;
  }

  /** This store's keys, without the prefix. */
  keys(): Promise<string[]> {
    return this.#inTurn((backend) => this.#ownKeys(backend));
  }

  async length(): Promise<number> {
    return (await this.keys()).length;
  }

  /** Removes this store's items and no others. */
  clear(): Promise<void> {
    return this.#inTurn(async (backend) => {
      for (const key of await this.#ownKeys(backend)) {
        await backend.removeItem(this.#fullKey(key));
      }
    });
  }

  async getItems<T = unknown>(
    keys: string[],
  ): Promise<Record<string, T | null>> {
    const values = await Promise.all(keys.map((key) => this.getItem<T>(key)));
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }

  /** Stores every item that it can, then rejects with the first failure, if any. */
  async setItems(items: Record<string, unknown>): Promise<void> {
    const writes = Object.entries(items).map(([key, value]) =>
      this.setItem(key, value)
    );
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }

  /** Calls `visit` for each item that is not null, one after another. */
  async forEach<T = unknown>(
    visit: (value: T, key: string) => unknown,
  ): Promise<void> {
    for (const key of await this.keys()) {
      const value = await this.getItem<T>(key);
      if (value !== null) await visit(value, key);
    }
  }

  async getStats(): Promise<StorageStats> {
    const keys = await this.keys();
    let compressedSize = 0;
    let originalSize = 0;
    for (const key of keys) {
      const data = await this.#read(key) ?? "";
      try {
        const json = await decompressJson(data);
        fromJson(json);
        originalSize += getByteLength(json);
        compressedSize += getByteLength(data);
      } catch {
        // A corrupt item has no original size, so it would only skew the ratio.
      }
    }
    const compressionRatio = originalSize ? compressedSize / originalSize : 1;
    return {
      totalItems: keys.length,
      compressedSize,
      originalSize,
      compressionRatio,
    };
  }

  #fullKey(key: string): string {
    return this.#config.keyPrefix + key;
  }

  async #read(key: string): Promise<string | null> {
    return await this.#inTurn((backend) =>
      backend.getItem(this.#fullKey(key))
    ) ?? null;
  }

  async #ownKeys(backend: Backend): Promise<string[]> {
    const { keyPrefix } = this.#config;
    return (await listKeys(backend))
      .filter((key) => key.startsWith(keyPrefix))
      .map((key) => key.slice(keyPrefix.length));
  }

  #inTurn<T>(step: (backend: Backend) => T | Promise<T>): Promise<T> {
    const backend = this.#config.backend ?? defaultBackend();
    if (backend) return inTurn(backend, () => step(backend));
    return Promise.reject(
      new Error("localStorage is not available here: pass a backend"),
    );
  }
}

export function createStorage(
  config?: Partial<NanoStorageConfig>,
): NanoStorage {
  return new NanoStorage(config);
}

/** A store with the default settings. */
export const nanoStorage: NanoStorage = createStorage();
