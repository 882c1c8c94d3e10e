import { useEffect, useRef } from "preact/hooks";

/** Listens on the window while the component lives, with its newest handler. */
export function useWindowEvent<Type extends keyof WindowEventMap>(
  type: Type,
  handle: (event: WindowEventMap[Type]) => void,
  options?: EventListenerOptions,
): void {
  const latest = useRef(handle);
  latest.current = handle;
  useEffect(() => {
    const listener = (event: WindowEventMap[Type]): void =>
      latest.current(event);
    addEventListener(type, listener, options);
    return () => removeEventListener(type, listener, options);
  }, [type]);
}
