import { describeError } from "../log.ts";
import type { Key } from "../store/store.ts";

/** How long work tells its caller what it is doing. */
export interface Report {
  /** One more entry is done. */
  progress(): void;
  /** Something is wrong, and the work goes on. */
  problem(message: string): void;
}

export function describeFault(key: Key, fault: unknown): string {
  return `${key.join("/")}: ${describeError(fault)}`;
}
