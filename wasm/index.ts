/**
 * Raw deflate and inflate (RFC 1951) and their checksums, in AssemblyScript.
 *
 * Nothing is allocated: every buffer has a fixed address (layout.ts), so the
 * hot loops use constant offsets and memory never grows. lib/codec copies bytes
 * in and out, and adds the zlib and gzip wrappers.
 *
 * A function whose doc comment has an inline tag is always inlined; the build
 * turns the tag into the decorator, which is not valid TypeScript.
 */
export { adler32 } from "./adler32.ts";
export { crc32 } from "./crc32.ts";
export {
  deflateInputAddress,
  deflateInputRoom,
  deflateLiveRanges,
  deflatePrime,
  deflateReset,
  deflateRun,
  deflateTakeDictionary,
  deflateTakeInput,
} from "./deflate/stream.ts";
export {
  inflateConsumed,
  inflateLiveRanges,
  inflateOutputEnd,
  inflateOutputStart,
  inflateReset,
  inflateRun,
} from "./inflate/stream.ts";
export {
  DEFLATE_OUTPUT,
  INFLATE_HISTORY_END,
  INPUT,
  INPUT_SIZE,
  RANGES,
} from "./layout.ts";
