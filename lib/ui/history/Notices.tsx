/** What the writer should know about records that are only on this device. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { claimGuestWork, declineClaim } from "@/lib/device/account/claim.ts";
import { downloadText } from "@/lib/device/transfer/download.ts";
import type { History } from "@/lib/device/history/history.ts";
import { type LocalRecord, openLocal } from "@/lib/device/records/local.ts";
import type { Account } from "@/lib/device/state.ts";
import { formatDay, plural } from "../format.ts";
import { useAction } from "../use_action.ts";

const REFUSALS_SHOWN = 10;

export function Notices({ history }: { history: History }): JSX.Element {
  const { account, local, guests, problems, othersUnsent } = history;
  const refused = local.filter(({ status }) => status === "refused");
  const waiting = local.filter((one) => one.status === "unsent" && one.refusal);
  return (
    <div class="history-notices">
      {waiting.length > 0 && (
        <p class="problem">
          The server has no room for {plural(waiting.length, "record")}.{" "}
          <q>{waiting[0].refusal}</q>{" "}
          This device keeps trying, and nothing is lost.
        </p>
      )}
      {problems.server && (
        <p class="note" role="status">
          {problems.server}{" "}
          This is what this device remembers; anything unsent will go later.
        </p>
      )}
      {problems.device && (
        <p class="problem" role="alert">
          The records on this device cannot be read: {problems.device}
        </p>
      )}
      {othersUnsent > 0 && (
        <p class="note">
          This device also holds {plural(othersUnsent, "unsent record")}{" "}
          of an account that is signed out. <a href="/account">Sign in</a>{" "}
          to it, and the sending goes on.
        </p>
      )}
      {guests > 0 && !account && (
        <p class="note">
          Only this browser has your writing, and browsers clear out idle sites.
          {" "}
          <a href="/account">Sign in</a> to keep it safe, or{" "}
          <a href="/account#export">export a copy</a>.
        </p>
      )}
      {guests > 0 && account && (
        <Claim
          account={account}
          count={guests}
          wasDeclined={history.hasDeclinedClaim}
        />
      )}
      {refused.slice(0, REFUSALS_SHOWN).map((one) => (
        <Refusal key={one.summary.id} local={one} />
      ))}
      {refused.length > REFUSALS_SHOWN && (
        <p class="problem">
          And {plural(refused.length - REFUSALS_SHOWN, "other")}, marked below.
        </p>
      )}
    </div>
  );
}

/** Asks once. After a no, the offer stays as one quiet line. */
function Claim(
  { account, count, wasDeclined }: {
    account: Account;
    count: number;
    wasDeclined: boolean;
  },
): JSX.Element {
  const isDeclined = useSignal(wasDeclined);
  const { problem, run } = useAction();
  const [records, them] = [
    plural(count, "record"),
    count === 1 ? "it" : "them",
  ];
  // The buttons are about to go, and the keyboard needs somewhere to be.
  const moveOn = () =>
    document.getElementById("records")?.focus({ preventScroll: true });

  function claim(): void {
    moveOn();
    run(() => claimGuestWork(account));
  }

  function decline(): void {
    moveOn();
    declineClaim().then(() => isDeclined.value = true);
  }

  return (
    <div class={isDeclined.value ? "small muted" : "note"}>
      {isDeclined.value
        ? (
          <p>
            Kept on this device only: {records}.{" "}
            <button type="button" class="quiet" onClick={claim}>
              Add {them} to {account.email}
            </button>
          </p>
        )
        : (
          <>
            <p>
              This browser holds {records} written without signing in. Add{" "}
              {them} to <strong>{account.email}</strong>?
            </p>
            <p class="actions">
              <button type="button" class="primary" onClick={claim}>
                Add {them}
              </button>
              <button type="button" onClick={decline}>Leave {them} here</button>
            </p>
          </>
        )}
      {problem && <p role="alert">That did not work: {problem}</p>}
    </div>
  );
}

function Refusal({ local }: { local: LocalRecord }): JSX.Element {
  const { problem, run } = useAction();
  const { id, day } = local.summary;
  const save = () => run(() => openLocal(local).then(downloadText));
  return (
    <p class="problem">
      <a href={`/history/${encodeURIComponent(id)}`}>
        The record of {formatDay(day)}
      </a>{" "}
      was refused, and stays on this device. <q>{local.refusal}</q>{" "}
      <button type="button" class="quiet" onClick={save}>Download it</button>
      {problem && <span role="alert">{` That did not work: ${problem}`}</span>}
    </p>
  );
}
