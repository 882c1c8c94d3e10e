import * as zlibConstants from "./constants.ts";

/** Every `Z_` constant, where pako 2 keeps them. */
export const constants: typeof zlibConstants = /* @__PURE__ */ Object.assign(
  {},
  zlibConstants,
);

// In `@types/pako` it is an enum, so it and its members are types as well.
export type constants = number;
export declare namespace constants {
  type Z_NO_FLUSH = typeof zlibConstants.Z_NO_FLUSH;
  type Z_PARTIAL_FLUSH = typeof zlibConstants.Z_PARTIAL_FLUSH;
  type Z_SYNC_FLUSH = typeof zlibConstants.Z_SYNC_FLUSH;
  type Z_FULL_FLUSH = typeof zlibConstants.Z_FULL_FLUSH;
  type Z_FINISH = typeof zlibConstants.Z_FINISH;
  type Z_BLOCK = typeof zlibConstants.Z_BLOCK;
  type Z_TREES = typeof zlibConstants.Z_TREES;
  type Z_DEFAULT_STRATEGY = typeof zlibConstants.Z_DEFAULT_STRATEGY;
  type Z_FILTERED = typeof zlibConstants.Z_FILTERED;
  type Z_HUFFMAN_ONLY = typeof zlibConstants.Z_HUFFMAN_ONLY;
  type Z_RLE = typeof zlibConstants.Z_RLE;
  type Z_FIXED = typeof zlibConstants.Z_FIXED;
  type Z_OK = typeof zlibConstants.Z_OK;
  type Z_STREAM_END = typeof zlibConstants.Z_STREAM_END;
  type Z_NEED_DICT = typeof zlibConstants.Z_NEED_DICT;
  type Z_ERRNO = typeof zlibConstants.Z_ERRNO;
  type Z_STREAM_ERROR = typeof zlibConstants.Z_STREAM_ERROR;
  type Z_DATA_ERROR = typeof zlibConstants.Z_DATA_ERROR;
  type Z_BUF_ERROR = typeof zlibConstants.Z_BUF_ERROR;
}
