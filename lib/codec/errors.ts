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

  constructor(code: CodecErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function corrupt(message: string): CodecError {
  return new CodecError("corrupt", message);
}

export function tooLarge(maxOutputLength: number): CodecError {
  return new CodecError(
    "too_large",
    `output is longer than maxOutputLength (${maxOutputLength} bytes)`,
  );
}

/** Programs written for pako expect zlib's bare message, so the detail is the cause. */
export function badOption(
  name: string,
  expected: string,
  value: unknown,
): CodecError {
  const cause = new RangeError(
    `${name} must be ${expected}, not ${String(value)}`,
  );
  return new CodecError("bad_option", "stream error", { cause });
}
