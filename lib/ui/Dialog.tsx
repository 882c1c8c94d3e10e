import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface DialogProps {
  title: string;
  /** The label of the button that changes nothing. */
  cancel: string;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal question, open for as long as it is rendered. */
export function Dialog(props: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      aria-labelledby={id}
      onClickCapture={ignoreRepeat}
      onClose={props.onClose}
    >
      <h3 id={id}>{props.title}</h3>
      {props.children}
      <form method="dialog">
        <button type="submit" class="quiet">{props.cancel}</button>
      </form>
    </dialog>
  );
}

/**
 * Ignores the second half of a double click, which could otherwise land on a
 * button of the dialog that the first half opened.
 */
function ignoreRepeat(click: MouseEvent): void {
  if (click.detail < 2) return;
  click.preventDefault();
  click.stopPropagation();
}
