import type { JSX, RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Action, useAction } from "../use_action.ts";

/**
 * An action that ignores presses while it is busy. Its buttons can then say
 * `aria-disabled`, where really being disabled would drop the focus.
 */
export function useSingleAction(): Action & { clear(): void } {
  const action = useAction();
  const run: Action["run"] = (work) =>
    action.isBusy ? Promise.resolve() : action.run(work);
  return { ...action, run, clear: () => run(() => Promise.resolve()) };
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
