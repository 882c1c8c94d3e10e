import { render } from "preact";
import { Dialog } from "./Dialog.tsx";

interface Question<Answer> {
  title: string;
  text: string;
  /** The label of the button that changes nothing. */
  cancel: string;
  choices: [answer: Answer, label: string, look: "primary" | "danger"][];
}

/** Asks in the app's dialog. With no choice made, the answer is undefined. */
export function ask<const Answer>(
  { title, text, cancel, choices }: Question<Answer>,
): Promise<Answer | undefined> {
  const host = document.body.appendChild(document.createElement("div"));
  let chosen: Answer | undefined;
  return new Promise((resolve) => {
    function close(): void {
      render(null, host);
      host.remove();
      resolve(chosen);
    }
    render(
      <Dialog title={title} cancel={cancel} onClose={close}>
        <p>{text}</p>
        <form method="dialog" class="actions">
          {choices.map(([answer, label, look]) => (
            <button
              key={label}
              type="submit"
              class={look}
              onClick={() => chosen = answer}
            >
              {label}
            </button>
          ))}
        </form>
      </Dialog>,
      host,
    );
    // The focus starts on a harmless button, in case Enter is pressed twice.
    host.querySelector<HTMLElement>("button:not(.danger)")?.focus();
  });
}
