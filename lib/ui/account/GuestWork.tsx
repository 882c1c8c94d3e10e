import type { JSX } from "preact";
import { claimGuestWork } from "@/lib/device/account/claim.ts";
import { type Account, guestRack } from "@/lib/device/state.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { plural } from "../format.ts";
import { useAction } from "../use_action.ts";

interface GuestWorkProps {
  account: Account;
  records: number;
  onDone(notice: string): void;
}

/** Someone else may have made it, so it moves only when asked. */
export function GuestWork(
  { account, records, onDone }: GuestWorkProps,
): JSX.Element | null {
  const action = useAction();
  const weapons = guestRack.value.weapons.length;
  const count = records || weapons;
  if (count === 0) return null;
  const claim = () =>
    claimGuestWork(account).then(() => onDone(`Added to ${account.email}.`));
  return (
    <div class="note offer">
      <p>
        This browser holds {plural(count, records ? "record" : "weapon")}{" "}
        from a time when nobody was signed in.
        {records > 0 && weapons > 0 &&
          ` ${plural(weapons, "weapon")} from then will go along.`}
      </p>
      <button
        type="button"
        class="primary"
        aria-disabled={action.isBusy}
        onClick={() => action.run(claim)}
      >
        Add {count === 1 ? "it" : "them"} to {account.email}
      </button>
      <ActionProblem action={action} />
    </div>
  );
}
