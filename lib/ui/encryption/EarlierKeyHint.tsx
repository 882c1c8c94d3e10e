import type { JSX } from "preact";
import { lacksEarlierKey } from "@/lib/device/replica/signals.ts";

/** Follows a sentence that says that records could not be read. */
export function EarlierKeyHint(): JSX.Element | null {
  if (!lacksEarlierKey.value) return null;
  return (
    <>
      {" "}Records from before you started afresh need{" "}
      <a href="/account#privacy">your earlier key</a>.
    </>
  );
}
