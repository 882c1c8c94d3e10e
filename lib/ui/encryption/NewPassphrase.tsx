import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";

/** Whoever has the database can try guesses for as long as they like. */
const MIN_LENGTH = 12;

interface NewPassphraseProps {
  button: string;
  onChoose(passphrase: string): Promise<unknown>;
  onCancel(): void;
}

export function NewPassphrase(
  { button, onChoose, onCancel }: NewPassphraseProps,
): JSX.Element {
  const action = useAction();
  const first = useRef<HTMLInputElement>(null);
  const second = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => first.current?.focus(), []);

  function submit(event: Event): void {
    event.preventDefault();
    const passphrase = first.current!.value;
    action.run(async () => {
      if (passphrase.trim().length < MIN_LENGTH) {
        throw new Error(`Use at least ${MIN_LENGTH} characters.`);
      }
      if (passphrase !== second.current!.value) {
        throw new Error("The two passphrases differ. Type them again.");
      }
      await onChoose(passphrase);
    });
  }

  const field = {
    type: "password",
    autocomplete: "new-password",
    required: true,
  };
  return (
    <form class="slip new-passphrase" onSubmit={submit}>
      <p>
        Five or six unrelated words make a good passphrase. Nobody can reset it
        for you.
      </p>
      <label for="new-passphrase">New passphrase</label>
      <input id="new-passphrase" ref={first} {...field} />
      <label for="passphrase-again">The same again</label>
      <input id="passphrase-again" ref={second} {...field} />
      <div class="actions">
        <button type="submit" class="primary" aria-disabled={action.isBusy}>
          {action.isBusy ? "Working…" : button}
        </button>
        <button type="button" class="quiet" onClick={onCancel}>Cancel</button>
      </div>
      <ActionProblem action={action} />
    </form>
  );
}
