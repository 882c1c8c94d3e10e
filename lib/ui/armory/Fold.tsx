import type { ComponentChildren, JSX } from "preact";

interface FoldProps {
  title: string;
  /** A summary of the settings inside, shown while the fold is closed. */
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
