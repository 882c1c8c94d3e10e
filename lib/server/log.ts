/** Where the server reports. No line may hold a secret or anyone's writing. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string, cause?: unknown): void;
}

/** An error's message, followed by those of its causes. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined
    ? error.message
    : `${error.message} (${describeError(error.cause)})`;
}

function print(level: "log" | "warn" | "error", ...parts: unknown[]): void {
  try {
    console[level](...parts);
  } catch {
    // The log's disk is full. That must not fail the request as well.
  }
}

export const consoleLog: Log = {
  info: (message) => print("log", message),
  warn: (message) => print("warn", message),
  error: (message, cause) =>
    cause === undefined
      ? print("error", message)
      : print("error", `${message}:`, cause),
};
