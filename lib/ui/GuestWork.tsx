import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { claimGuestWork, declineClaim } from "@/lib/device/account/claim.ts";
import { type Account, guestRack } from "@/lib/device/state.ts";
import { ActionProblem } from "./ActionProblem.tsx";
import { plural } from "./format.ts";
import { useAction } from "./use_action.ts";

interface GuestWorkProps {
  account: Account;
  records: number;
  /** Given where the writer may say no, after which the offer is one quiet line. */
  wasDeclined?: boolean;
  /** The button that was pressed has gone, so the focus needs a new home. */
  onDone(notice: string): void;
}

/** Someone else may have made it, so it joins an account only when asked. */
export function GuestWork(
  { account, records, wasDeclined, onDone }: GuestWorkProps,
): JSX.Element | null {
  const action = useAction();
  const isDeclined = useSignal(wasDeclined);
  const weapons = guestRack.value.weapons.length;
  const count = records || weapons;
  if (count === 0) return null;
  const work = plural(count, records ? "record" : "weapon");
  const them = count === 1 ? "it" : "them";

  const claim = () =>
    claimGuestWork(account).then(() => onDone(`Added to ${account.email}.`));
  const decline = () =>
    declineClaim().then(() => (isDeclined.value = true, onDone("")));

  return (
    <div class={isDeclined.value ? "small muted" : "note offer"}>
      <p>
        {isDeclined.value
          ? `Kept on this device only: ${work}.`
          : `This browser holds ${work} made without signing in. Add ${them} to ${account.email}?`}
        {records > 0 && weapons > 0 &&
          ` ${plural(weapons, "weapon")} would go along.`}
      </p>
      <p class="actions">
        <button
          type="button"
          class={isDeclined.value ? "quiet" : "primary"}
          aria-disabled={action.isBusy}
          onClick={() => action.run(claim)}
        >
          Add {them} to {account.email}
        </button>
        {isDeclined.value === false && (
          <button type="button" onClick={decline}>Leave {them} here</button>
        )}
      </p>
      <ActionProblem action={action} />
    </div>
  );
}
