import type { JSX } from "preact";
import { keyChange } from "@/lib/device/replica/signals.ts";

const HAPPENED = {
  replaced: "Your account’s public key has changed.",
  removed:
    "Encryption was turned off for your account, but not in this browser.",
};

const IF_IT_WAS_YOU = {
  replaced: "If you started afresh elsewhere, unlock with the new passphrase.",
  removed: (
    <>
      If that was you, <a href="/account#privacy">confirm it in Settings</a>.
    </>
  ),
};

/** Nothing, unless the server names another key than this browser trusts. */
export function KeyChange(): JSX.Element | null {
  const change = keyChange.value;
  if (!change) return null;
  return (
    <p class="problem" role="alert">
      {HAPPENED[change]}{" "}
      What you write waits on this device, and nothing is lost.{" "}
      {IF_IT_WAS_YOU[change]} If not, tell the site’s owner.
    </p>
  );
}
