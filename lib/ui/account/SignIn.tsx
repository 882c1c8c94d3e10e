import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { askForCode, signIn } from "@/lib/device/identity/account.ts";
import { lapsed } from "@/lib/device/replica/signals.ts";
import { plural } from "../format.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { Lapsed } from "../Lapsed.tsx";
import { SafariNote } from "../SafariNote.tsx";
import { useAction } from "../use_action.ts";
import { useFocusOn } from "./use_focus_on.ts";

interface SignInProps {
  sendsMail: boolean;
  /** How many records a guest has on this device. */
  guests: number;
  onDone(notice: string): void;
}

type Step = "address" | "sent" | "code";

export function SignIn(props: SignInProps): JSX.Element {
  const typed = useSignal<string>();
  const email = typed.value ?? lapsed.value?.email ?? "";
  const code = useSignal("");
  const step = useSignal<Step>("address");
  const field = useFocusOn<HTMLInputElement>(step.value);
  const action = useAction();

  function goTo(next: Step): void {
    action.clear();
    step.value = next;
  }

  function submit(event: Event): void {
    event.preventDefault();
    action.run(async () => {
      if (step.value === "address") {
        await askForCode(email.trim());
        code.value = "";
        return goTo("sent");
      }
      await signIn(code.value.normalize("NFKC"));
      props.onDone("");
    });
  }

  if (step.value === "address") {
    return (
      <form key="address" onSubmit={submit}>
        <p>
          You need no account to write. With one, your records follow you to
          other devices, and outlive this browser.
        </p>
        <Lapsed />
        {props.guests > 0 && (
          <p class="note">
            This browser holds the only copy of{" "}
            {plural(props.guests, "record")}, and browsers clear out sites they
            think are idle. Sign in, or{" "}
            <a href="#export">export</a>.<SafariNote />
          </p>
        )}
        <label for="email">Email address</label>
        <div class="actions">
          <input
            ref={field}
            id="email"
            name="email"
            type="email"
            autocomplete="email"
            required
            value={email}
            onInput={(event) => typed.value = event.currentTarget.value}
          />
          <button type="submit" class="primary" aria-disabled={action.isBusy}>
            Send a code
          </button>
        </div>
        <ActionProblem action={action} />
        <p class="aside">
          Before you sign in, see{" "}
          <a href="/privacy">who can read your writing</a>. There is no
          password.{" "}
          <button type="button" class="quiet" onClick={() => goTo("code")}>
            I already have a code
          </button>
        </p>
      </form>
    );
  }

  const whose = step.value === "sent" && (
    <>
      {" "}for <strong>{email}</strong>
    </>
  );
  return (
    <form key="code" onSubmit={submit}>
      <p id="code-help">
        {props.sendsMail
          ? <>Look in the mail{whose}. Type its six digits, or open its link.</>
          : (
            <>
              This site sends no mail. The six digits and the link{whose}{" "}
              are in the terminal where it runs.
            </>
          )}
      </p>
      <label for="code">Code</label>
      <div class="actions">
        <input
          ref={field}
          id="code"
          name="code"
          inputMode="numeric"
          autocomplete="one-time-code"
          aria-describedby="code-help"
          required
          value={code.value}
          onInput={(event) => code.value = event.currentTarget.value}
        />
        <button type="submit" class="primary" aria-disabled={action.isBusy}>
          Sign in
        </button>
      </div>
      <ActionProblem action={action} />
      <p class="aside">
        <button type="button" class="quiet" onClick={() => goTo("address")}>
          Send another, or change the address
        </button>
      </p>
    </form>
  );
}
