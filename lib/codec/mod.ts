export { compressBytes, decompressBytes, type Format } from "./bytes.ts";
export { CodecError, type CodecErrorCode } from "./errors.ts";
export {
  packPlainText as packText,
  unpackPlainText as unpackText,
} from "./plain_text.ts";
