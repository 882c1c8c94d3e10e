/** What the writer should know about records that are only on this device. */
import type { JSX } from "preact";
import { downloadText } from "@/lib/device/transfer/download.ts";
import type { History } from "@/lib/device/history/history.ts";
import { type LocalRecord, openLocal } from "@/lib/device/records/local.ts";
import { formatDay, plural } from "../format.ts";
import { GuestWork } from "../GuestWork.tsx";
import { recordLink } from "../links.ts";
import { useAction } from "../use_action.ts";
import { decryptToShow } from "@/lib/device/encryption/reading.ts";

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
      {account && (
        <GuestWork
          account={account}
          records={guests}
          wasDeclined={history.hasDeclinedClaim}
          onDone={() =>
            document.getElementById("records")?.focus({ preventScroll: true })}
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

function Refusal({ local }: { local: LocalRecord }): JSX.Element {
  const { problem, run } = useAction();
  const { id, day } = local.summary;
  const save = () =>
    run(() => openLocal(local).then(decryptToShow).then(downloadText));
  return (
    <p class="problem">
      <a href={recordLink(id)}>
        The record of {formatDay(day)}
      </a>{" "}
      was refused, and stays on this device. <q>{local.refusal}</q>{" "}
      <button type="button" class="quiet" onClick={save}>Download it</button>
      {problem && <span role="alert">{` That did not work: ${problem}`}</span>}
    </p>
  );
}
