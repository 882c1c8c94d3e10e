import * as zlibConstants from "./constants.ts";

/**
 * Every `Z_` constant, where pako 2 keeps them. They are spelled out because a
 * bundler cannot drop a copy of the whole module, even one that nobody uses.
 */
export const constants: typeof zlibConstants = {
  Z_NO_FLUSH: zlibConstants.Z_NO_FLUSH,
  Z_PARTIAL_FLUSH: zlibConstants.Z_PARTIAL_FLUSH,
  Z_SYNC_FLUSH: zlibConstants.Z_SYNC_FLUSH,
  Z_FULL_FLUSH: zlibConstants.Z_FULL_FLUSH,
  Z_FINISH: zlibConstants.Z_FINISH,
  Z_BLOCK: zlibConstants.Z_BLOCK,
  Z_TREES: zlibConstants.Z_TREES,
  Z_OK: zlibConstants.Z_OK,
  Z_STREAM_END: zlibConstants.Z_STREAM_END,
  Z_NEED_DICT: zlibConstants.Z_NEED_DICT,
  Z_ERRNO: zlibConstants.Z_ERRNO,
  Z_STREAM_ERROR: zlibConstants.Z_STREAM_ERROR,
  Z_DATA_ERROR: zlibConstants.Z_DATA_ERROR,
  Z_MEM_ERROR: zlibConstants.Z_MEM_ERROR,
  Z_BUF_ERROR: zlibConstants.Z_BUF_ERROR,
  Z_NO_COMPRESSION: zlibConstants.Z_NO_COMPRESSION,
  Z_BEST_SPEED: zlibConstants.Z_BEST_SPEED,
  Z_BEST_COMPRESSION: zlibConstants.Z_BEST_COMPRESSION,
  Z_DEFAULT_COMPRESSION: zlibConstants.Z_DEFAULT_COMPRESSION,
  Z_DEFAULT_STRATEGY: zlibConstants.Z_DEFAULT_STRATEGY,
  Z_FILTERED: zlibConstants.Z_FILTERED,
  Z_HUFFMAN_ONLY: zlibConstants.Z_HUFFMAN_ONLY,
  Z_RLE: zlibConstants.Z_RLE,
  Z_FIXED: zlibConstants.Z_FIXED,
  Z_BINARY: zlibConstants.Z_BINARY,
  Z_TEXT: zlibConstants.Z_TEXT,
  Z_UNKNOWN: zlibConstants.Z_UNKNOWN,
  Z_DEFLATED: zlibConstants.Z_DEFLATED,
};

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
