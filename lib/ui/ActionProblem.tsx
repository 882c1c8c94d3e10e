import type { JSX } from "preact";
import type { Action } from "./use_action.ts";

/** The region is always there, so that a screen reader hears it fill. */
export function ActionProblem({ action }: { action: Action }): JSX.Element {
  return (
    <div role="alert">
      {action.problem && <p class="problem">{action.problem}</p>}
    </div>
  );
}
