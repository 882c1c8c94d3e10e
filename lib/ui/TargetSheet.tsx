import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Target, targetSvg } from "@/lib/sheet/target.ts";

/** A record's target. Without a `label` it is decoration. */
export function TargetSheet(
  { target, label }: { target: Target; label?: string },
): JSX.Element {
  const svg = useMemo(() => targetSvg(target), [target]);
  return (
    <div
      class="target"
      role={label ? "img" : undefined}
      aria-label={label}
      // deno-lint-ignore react-no-danger -- the markup is made from numbers alone
      dangerouslySetInnerHTML={{ __html: svg }}
    />
  );
}
