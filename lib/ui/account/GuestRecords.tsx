import type { JSX } from "preact";
import { plural } from "../format.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";

interface GuestRecordsProps {
  count: number;
  email: string;
  onClaim(): Promise<void>;
}

/** Someone else may have written them, so they move only when asked. */
export function GuestRecords(
  { count, email, onClaim }: GuestRecordsProps,
): JSX.Element | null {
  const action = useAction();
  if (count === 0) return null;
  return (
    <div class="note offer">
      <p>
        This browser holds {plural(count, "record")}{" "}
        from a time when nobody was signed in.
      </p>
      <button
        type="button"
        class="primary"
        aria-disabled={action.isBusy}
        onClick={() => action.run(onClaim)}
      >
        Add {count === 1 ? "it" : "them"} to {email}
      </button>
      <ActionProblem action={action} />
    </div>
  );
}
