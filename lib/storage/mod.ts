/**
 * Compressed JSON in `localStorage` or any store like it, with the interface
 * and the stored format of NanoStorage. See docs/storage.md.
 *
 * @module
 */
export type { Backend } from "./backend.ts";
export {
  base64ToUint8Array,
  blobToBase64,
  uint8ArrayToBase64,
} from "../codec/base64.ts";
export {
  compress,
  type CompressionResult,
  type Compressor,
  createCompressor,
  decompress,
  getByteLength,
  isSupported,
  type StoredItemMeta,
} from "./compression.ts";
export {
  type CompressionConfig,
  DEFAULT_CONFIG,
  MARKERS,
  type MarkerType,
  type NanoStorageConfig,
  type NanoStorageOptions,
  type ResolvedConfig,
} from "./config.ts";
export {
  createStorage,
  NanoStorage,
  nanoStorage,
  nanoStorage as default,
  type StorageStats,
} from "./nano_storage.ts";
