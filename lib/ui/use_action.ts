import { useState } from "preact/hooks";
import { messageOf } from "@/lib/device/api.ts";

export interface Action {
  isBusy: boolean;
  /** Why the last try failed. */
  problem?: string;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** The state of something that a button starts and that may fail. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, "run">>({ isBusy: false });
  return {
    ...state,
    async run(work) {
      setState({ isBusy: true });
      const problem = await work().then(() => undefined, messageOf);
      setState({ isBusy: false, problem });
    },
  };
}
