import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import {
  finishSignOut,
  isLeaving,
  signOut,
} from "@/lib/device/account/account.ts";
import { sync } from "@/lib/device/outbox/sync.ts";
import { type Account, loadUnsent, unsent } from "@/lib/device/state.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { ask } from "../ask.tsx";
import { plural } from "../format.ts";
import { useAction } from "../use_action.ts";

interface SignOutProps {
  account: Account;
  notice: Signal<string>;
  onDone(notice: string): void;
  children: ComponentChildren;
}

/** What is unsent gets this long to go, before the writer is asked about it. */
const LAST_TRY_MS = 2000;
const SIGNED_OUT = "You are signed out.";

export function SignOut(
  { account, notice, onDone, children }: SignOutProps,
): JSX.Element {
  const action = useAction();

  async function leave(everywhere: boolean): Promise<void> {
    await loadUnsent();
    if (describeUnsent()) {
      await Promise.race([
        sync(),
        new Promise((r) => setTimeout(r, LAST_TRY_MS)),
      ]);
    }
    const answer = describeUnsent() ? await askAboutUnsent(account) : "keep";
    if (!answer) return;
    await signOut(account, { everywhere, discardUnsent: answer === "delete" });
    onDone(SIGNED_OUT);
    await finishSignOut();
    if (notice.value !== SIGNED_OUT) return;
    if (isLeaving()) {
      notice.value += ` The server cannot be reached, and will be told later${
        everywhere ? ". Until then your other devices stay signed in" : ""
      }.`;
      sync();
    } else if (everywhere) notice.value = "You are signed out everywhere.";
  }

  return (
    <>
      <p class="address">{account.email}</p>
      {children}
      {describeUnsent() && (
        <p class="note">
          Not yet in your account: {describeUnsent()} on this device.{" "}
          {unsent.value.records.length > 0 && <a href="/history">See which</a>}
        </p>
      )}
      <div class="actions">
        {["Sign out", "Sign out everywhere"].map((label, everywhere) => (
          <button
            key={label}
            type="button"
            aria-disabled={action.isBusy}
            onClick={() => action.run(() => leave(everywhere > 0))}
          >
            {label}
          </button>
        ))}
      </div>
      <ActionProblem action={action} />
      <p class="aside">
        Signing out takes your records off this browser. They stay in your
        account. An unfinished run in another tab is closed.
      </p>
    </>
  );
}

/** `2 records and 1 weapon`, or nothing. */
function describeUnsent(): string {
  const { records, weapons, changes } = unsent.value;
  const names = changes.filter(({ kind }) => kind === "piece").length;
  return [
    records.length > 0 && plural(records.length, "record"),
    weapons.length > 0 && plural(weapons.length, "weapon"),
    names > 0 && `${plural(names, "change")} to a piece`,
  ].filter(Boolean).join(" and ");
}

function askAboutUnsent({ email }: Account): Promise<string | undefined> {
  const isByChoice = unsent.value.records.some(({ status }) =>
    status === "device-only"
  );
  return ask({
    title: isByChoice
      ? `Only on this device: ${describeUnsent()}`
      : `${describeUnsent()} could not be sent`,
    text: "This browser has the only copy. What you keep here is hidden, and " +
      `waits until ${email} signs in again. On a shared computer, export ` +
      "first and then delete.",
    cancel: "Stay signed in",
    choices: [
      ["keep", "Keep and sign out", "primary"],
      ["delete", "Delete and sign out", "danger"],
    ],
  });
}
