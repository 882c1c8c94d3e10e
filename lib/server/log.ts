import { inspect } from "node:util";

/** Where the server reports. No line may hold a secret or anyone's writing. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string, cause?: unknown): void;
}

/** Every key, token and link that we make has a long run of hex digits, and so have ids. */
const LONG_ID = /([0-9a-f]{8})[0-9a-f-]{20,}/gi;

/** Leaves enough of each id to tell it from another, and too little to use it. */
export function shortenIds(text: string): string {
  return text.replace(LONG_ID, "$1…");
}

/**
 * Other programs' errors quote what they were given. This takes out the keys
 * and passwords of the settings, and the secrets that the server makes.
 */
export function withoutSecrets(text: string, secrets: string[]): string {
  return shortenIds(
    secrets.reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text),
  );
}

/** An error's message, followed by those of its causes. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined
    ? error.message
    : `${error.message} (${describeError(error.cause)})`;
}

function print(level: "log" | "warn" | "error", text: string): void {
  try {
    console[level](text);
  } catch {
    // The log's disk is full. That must not fail the request as well.
  }
}

export function consoleLog(secrets: string[]): Log {
  return {
    info: (message) => print("log", message),
    warn: (message) => print("warn", withoutSecrets(message, secrets)),
    error(message, cause) {
      const why = cause === undefined ? "" : `: ${inspect(cause)}`;
      print("error", withoutSecrets(message + why, secrets));
    },
  };
}
