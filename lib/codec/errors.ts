/** Why a call failed, for callers that treat the causes differently. */
export type CodecErrorCode =
  | "corrupt"
  | "truncated"
  | "need_dictionary"
  | "too_large"
  | "bad_option";

/** What the codec throws. Where zlib has a message for the fault, it is used. */
export class CodecError extends Error {
  override name = "CodecError";
  readonly code: CodecErrorCode;

  constructor(code: CodecErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function tooLarge(maxOutputLength: number): CodecError {
  return new CodecError(
    "too_large",
    `output is longer than maxOutputLength (${maxOutputLength} bytes)`,
  );
}
