import { useComputed, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { writerDay } from "@/lib/device/platform/clock.ts";
import { preferences } from "@/lib/device/replica/signals.ts";

/** One timer set for midnight would be late after sleep or a change of zone. */
const CHECK_MS = 5000;

/** The writer's own day. The component renders again when that day ends. */
export function useToday(): string {
  const now = useSignal(Date.now());
  useEffect(() => {
    const timer = setInterval(() => now.value = Date.now(), CHECK_MS);
    return () => clearInterval(timer);
  }, []);
  return useComputed(() => writerDay(preferences.value, now.value)).value;
}
