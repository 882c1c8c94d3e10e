import type { JSX } from "preact";
import { canUsePasskeys, list } from "@/lib/device/identity/ways_in.ts";
import { hasSecret } from "@/lib/device/keys/keyring.ts";
import { type Account, keyring } from "@/lib/device/replica/signals.ts";
import { loadPasskeys } from "../access/load_passkeys.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";
import { useAsync } from "../use_async.ts";
import { loadKeys } from "./load_keys.ts";

interface UnlockProps {
  account: Account;
  label?: string;
}

export function Unlock(
  { account, label = "Passphrase" }: UnlockProps,
): JSX.Element {
  const action = useAction();
  const { value: passkeys = [] } = useAsync(
    () => canUsePasskeys() ? list(account, "passkeys") : undefined,
    [account.id],
  );
  const useful = passkeys.filter(({ unlocks }) =>
    unlocks && !hasSecret(keyring.value, unlocks.recipient)
  );

  function submit(event: JSX.TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const typed = form.querySelector<HTMLInputElement>("#passphrase")!.value;
    action.run(async () => {
      await (await loadKeys()).unlock(account, typed);
      form.reset();
    });
  }

  function choose(input: HTMLInputElement): void {
    const file = input.files?.[0];
    input.value = "";
    if (!file) return;
    action.run(async () => (await loadKeys()).unlockWithFile(account, file));
  }

  // The field has no name, so that no fault can send it with the form.
  return (
    <form class="unlock" onSubmit={submit}>
      <label for="passphrase">{label}</label>
      <div class="actions">
        <input
          id="passphrase"
          type="password"
          autocomplete="current-password"
          required
        />
        <button type="submit" class="primary" aria-disabled={action.isBusy}>
          {action.isBusy ? "Unlocking…" : "Unlock"}
        </button>
        <label class="recovery">
          <input
            type="file"
            class="visually-hidden"
            onChange={(event) => choose(event.currentTarget)}
          />
          Use the recovery file
        </label>
        {useful.map((passkey) => (
          <button
            key={passkey.id}
            type="button"
            class="quiet recovery"
            onClick={() =>
              action.run(async () =>
                (await loadPasskeys()).unlockWithPasskey(account, passkey)
              )}
          >
            Use the passkey{useful.length > 1 && ` from ${passkey.name}`}
          </button>
        ))}
      </div>
      <ActionProblem action={action} />
    </form>
  );
}
