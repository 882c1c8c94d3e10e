import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../format.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";
import { Dialog } from "@/lib/ui/Dialog.tsx";

interface SignOutProps {
  email: string;
  unsent: number;
  /** Tries to send what is waiting, and returns how many records still are. */
  sendUnsent(): Promise<number>;
  onSignOut(
    options: { everywhere: boolean; discardUnsent: boolean },
  ): Promise<void>;
  children: ComponentChildren;
}

export function SignOut(props: SignOutProps): JSX.Element {
  const [question, setQuestion] = useState<
    { everywhere: boolean; count: number }
  >();
  const action = useAction();

  const start = (everywhere: boolean) =>
    action.run(async () => {
      const count = await props.sendUnsent();
      if (count > 0) setQuestion({ everywhere, count });
      else await props.onSignOut({ everywhere, discardUnsent: false });
    });
  const answer = (discardUnsent: boolean) =>
    action.run(() =>
      props.onSignOut({ everywhere: question!.everywhere, discardUnsent })
    );

  return (
    <>
      <p class="address">{props.email}</p>
      {props.children}
      {props.unsent > 0 && (
        <p class="note">
          Not yet in your account: {plural(props.unsent, "record")}{" "}
          on this device. <a href="/history">History</a> shows which.
        </p>
      )}
      <div class="actions">
        <button
          type="button"
          aria-disabled={action.isBusy}
          onClick={() => start(false)}
        >
          Sign out
        </button>
        <button
          type="button"
          aria-disabled={action.isBusy}
          onClick={() => start(true)}
        >
          Sign out everywhere
        </button>
      </div>
      {!question && <ActionProblem action={action} />}
      <p class="aside">
        Signing out takes your records off this browser. They stay in your
        account.
      </p>
      {question && (
        <Dialog
          title={`${plural(question.count, "record")} could not be sent`}
          cancel="Stay signed in"
          onClose={() => setQuestion(undefined)}
        >
          <p>
            This browser has the only copy. What you keep here is hidden, and
            waits until {props.email}{" "}
            signs in again. On a shared computer, export first and then delete.
          </p>
          <div class="actions">
            <button type="button" class="primary" onClick={() => answer(false)}>
              Keep and sign out
            </button>
            <button type="button" class="danger" onClick={() => answer(true)}>
              Delete and sign out
            </button>
          </div>
          <ActionProblem action={action} />
        </Dialog>
      )}
    </>
  );
}
