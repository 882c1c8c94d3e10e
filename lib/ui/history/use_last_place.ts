import { useLayoutEffect, useRef } from "preact/hooks";
import type { Listed } from "./use_listing.ts";

/**
 * Restores the scroll position after Back. The browser tries too, but gives up
 * before a long list has loaded.
 */
export function useLastPlace(
  listed: Listed | undefined,
  isBusy: boolean,
): void {
  const top = useRef<number | undefined>(history.state?.top);
  useLayoutEffect(() => {
    if (!listed || isBusy || top.current === undefined) return;
    scrollTo(0, top.current);
    const isTooShort = scrollY < top.current - 1;
    if (!(isTooShort && listed.awaitsServer)) top.current = undefined;
  }, [listed, isBusy]);
}
