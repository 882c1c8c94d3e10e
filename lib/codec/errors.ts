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

/** pako takes `"9"` for 9, and values from a form or a flag arrive so. */
export function integerIn(
  name: string,
  value: number | string,
  min: number,
  max: number,
): number {
  const number = typeof value === "string" && value.trim()
    ? Number(value)
    : value as number;
  if (Number.isInteger(number) && number >= min && number <= max) return number;
  throw badOption(name, `an integer from ${min} to ${max}`, value);
}

export function checkedOutputLimit(
  maxOutputLength: number | undefined,
): number {
  const limit = maxOutputLength ?? Infinity;
  if (typeof limit === "number" && limit >= 0) return limit;
  throw badOption("maxOutputLength", "0 or more", limit);
}
