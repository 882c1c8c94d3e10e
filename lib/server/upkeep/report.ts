import { describeError } from "../log.ts";
import type { Check, Key, Progress } from "../store/store.ts";

/** How long work tells its caller what it is doing. */
export interface Report {
  progress: Progress;
  /** One value is damaged, and the work goes on with the rest. */
  problem(message: string, row?: Check): void;
}

export interface Damage {
  message: string;
  row?: Check;
}

export function describeFault(key: Key, fault: unknown): string {
  return `${key.join("/")}: ${describeError(fault)}`;
}
