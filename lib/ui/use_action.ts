import { useSignal } from "@preact/signals";
import { messageOf } from "@/lib/device/api.ts";

export interface Action {
  isBusy: boolean;
  /** Why the last try failed. */
  problem?: string;
  run(work: () => Promise<unknown>): Promise<void>;
  /** Forgets the problem. */
  clear(): void;
}

const IDLE = { isBusy: false };

/**
 * The state of something that a button starts and that may fail. It ignores
 * presses while busy, so the button can say `aria-disabled` and keep the focus.
 */
export function useAction(): Action {
  const state = useSignal<Pick<Action, "isBusy" | "problem">>(IDLE);
  return {
    ...state.value,
    clear: () => state.value = { isBusy: state.value.isBusy },
    async run(work) {
      if (state.value.isBusy) return;
      state.value = { isBusy: true };
      state.value = await work().then(
        () => IDLE,
        (error) => ({ ...IDLE, problem: messageOf(error) }),
      );
    },
  };
}
