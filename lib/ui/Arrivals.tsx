import type { JSX } from "preact";
import { syncProblem } from "@/lib/device/sync/status.ts";
import {
  type Completeness,
  loadCompleteness,
} from "@/lib/device/replica/queries/whereabouts.ts";
import { readersReplica } from "@/lib/device/replica/authors.ts";
import { formatNumber, plural } from "./format.ts";
import { useQuery } from "./use_query.ts";

/** How much of the reader's account this device has. Undefined while it is read. */
export function useCompleteness(): Completeness | undefined {
  return useQuery(loadCompleteness, [readersReplica.value.state.value]).value;
}

/** Says, while some of an account's records are not on this device, how many and why. */
export function Arrivals(): JSX.Element | null {
  const completeness = useCompleteness();
  if (!completeness || completeness.isComplete) return null;
  const { here } = completeness;
  const total = Math.max(here, completeness.total);
  const problem = syncProblem.value;
  if (problem?.isFull) {
    return (
      <p class="problem" role="status" data-incomplete>
        This device is full, so it lacks{" "}
        {plural(total - here, "older record")}. They are safe in your account,
        and will come once there is room.
      </p>
    );
  }
  const count = `${formatNumber(here)} of ${formatNumber(total)}`;
  return (
    <p class="note arrivals" data-incomplete>
      {problem
        ? `${problem.message} Some of your records have not reached this device yet`
        : "Your records are on their way, newest first"}
      {total > 0 ? `: ${count} are here.` : "."}
      {total > 0 && (
        <progress aria-label="Records here" value={here} max={total} />
      )}
    </p>
  );
}
