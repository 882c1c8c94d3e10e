import type { JSX } from "preact";
import type { Account } from "@/lib/device/replica/signals.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";
import { loadKeys } from "./load_keys.ts";

interface UnlockProps {
  account: Account;
  label?: string;
}

export function Unlock(
  { account, label = "Passphrase" }: UnlockProps,
): JSX.Element {
  const action = useAction();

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
      </div>
      <ActionProblem action={action} />
    </form>
  );
}
