import type { JSX, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

export interface Action {
  /** Does the work unless some is under way, and keeps its error to show. */
  run(work: () => Promise<unknown>): Promise<void>;
  /** For `aria-disabled`: a button that is really disabled drops the focus. */
  isBusy: boolean;
  problem: string;
  clear(): void;
}

export function useAction(): Action {
  const [state, setState] = useState({ isBusy: false, problem: "" });
  const isRunning = useRef(false);
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true, problem: "" });
    const problem = await work().then(
      () => "",
      (error: Error) => error.message || error.name,
    );
    isRunning.current = false;
    setState({ isBusy: false, problem });
  }
  const clear = () => setState((now) => ({ ...now, problem: "" }));
  return { ...state, run, clear };
}

/** The region is always there, so that a screen reader hears it fill. */
export function ActionProblem({ action }: { action: Action }): JSX.Element {
  return (
    <div role="alert">
      {action.problem && <p class="problem">{action.problem}</p>}
    </div>
  );
}

/** Focuses the element whenever a step replaces the one that had the focus. */
export function useFocusOn<T extends HTMLElement>(step: unknown): RefObject<T> {
  const element = useRef<T>(null);
  const last = useRef(step);
  useEffect(() => {
    if (last.current !== step) element.current?.focus();
    last.current = step;
  }, [step]);
  return element;
}
