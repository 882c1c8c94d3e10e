import { useLayoutEffect } from "preact/hooks";
import { startDevice } from "@/lib/device/boot/start.ts";

/** Opens the replica, and keeps it in step. Each page's island calls it once. */
export function useSync(): void {
  useLayoutEffect(() => void startDevice(), []);
}
