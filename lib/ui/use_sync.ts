import { useLayoutEffect } from "preact/hooks";
import { startSync } from "@/lib/device/outbox/sync.ts";

/** Keeps the page in step with the server. Each page's island calls it once. */
export function useSync(): void {
  useLayoutEffect(startSync, []);
}
