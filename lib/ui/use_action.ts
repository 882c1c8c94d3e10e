import { useState } from "preact/hooks";
import { messageOf } from "@/lib/device/api.ts";

export interface Action {
  isBusy: boolean;
  /** Why the last try failed. */
  problem?: string;
  run(work: () => Promise<unknown>): Promise<void>;
  /** Forgets the problem. */
  clear(): void;
}

/**
 * The state of something that a button starts and that may fail. It ignores
 * presses while busy, so the button can say `aria-disabled` and keep the focus.
 */
export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const clear = (): void => setProblem(undefined);
  return {
    isBusy,
    problem,
    clear,
    async run(work) {
      if (isBusy) return;
      clear();
      setBusy(true);
      await work().catch((error) => setProblem(messageOf(error)));
      setBusy(false);
    },
  };
}
