/** Quotes a value for an error message, briefly. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}

/** Returns `value` if it is a finite number in range, or throws naming it. */
export function checkNumber(
  name: string,
  value: unknown,
  min = -Infinity,
  max = Infinity,
): number {
  const isNumber = typeof value === "number" && Number.isFinite(value);
  if (isNumber && value >= min && value <= max) return value;
  const range = max < Infinity
    ? `a number from ${min} to ${max}`
    : min > -Infinity
    ? `a number of at least ${min}`
    : "a finite number";
  throw new RangeError(`${name} must be ${range}, not ${quote(value)}.`);
}

/** Returns `value` if it is one of `choices`, or throws naming it. */
export function checkChoice<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(
    `Unknown ${name} ${quote(value)}. Choose from: ${choices.join(", ")}.`,
  );
}

/** Returns `value` if it is an object with keys, or throws naming it. */
export function checkObject(
  name: string,
  value: unknown,
): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    return value as Record<string, unknown>;
  }
  throw new TypeError(`${name} must be an object, not ${quote(value)}.`);
}

/**
 * Warns of each option that is not `known`. Gibber ignores unknown options, so
 * throwing would break programs written for it.
 */
export function warnOfUnknown(options: object, known: readonly string[]): void {
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    console.warn(
      `Unknown option ${quote(name)} is ignored. Known here: ${
        known.join(", ")
      }.`,
    );
  }
}

export function checkSampleRate(sampleRate: unknown): number {
  return checkNumber("sampleRate", sampleRate, 8000, 384_000);
}

/** Holds a number in range. NaN becomes `min`. */
export function clamp(value: number, min: number, max: number): number {
  return value > min ? (value < max ? value : max) : min;
}
