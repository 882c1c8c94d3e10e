import type { ComponentChildren, JSX } from "preact";

interface FoldProps {
  title: string;
  /** What is set inside, so that a closed fold hides no surprise. */
  state: string;
  children: ComponentChildren;
}

export function Fold({ title, state, children }: FoldProps): JSX.Element {
  return (
    <details class="armory-fold">
      <summary>
        <span>{title}</span> <i>{state}</i>
      </summary>
      {children}
    </details>
  );
}
