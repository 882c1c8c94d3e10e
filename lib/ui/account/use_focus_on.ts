import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Focuses the element whenever a step replaces the one that had the focus. */
export function useFocusOn<T extends HTMLElement>(step: unknown): RefObject<T> {
  const element = useRef<T>(null);
  const last = useRef(step);
  useLayoutEffect(() => {
    if (last.current !== step) element.current?.focus();
    last.current = step;
  }, [step]);
  return element;
}
