/** Turns a textarea's events into changes. It never writes to the textarea. */
import type { Change } from "@/lib/run/draft.ts";
import type { Span } from "@/lib/run/edit.ts";

interface TextListener {
  /** Asked before each edit, so that a run that time has ended takes no more. */
  isTakingText(): boolean;
  onChange(change: Change): void;
  onCompositionStart(openedOn: string): void;
  onCompositionEnd(committed: string): void;
  onPasteRefused(): void;
}

/** The key code of whatever an input method or an on-screen keyboard handles. */
export const SOFT_KEY = 229;
const NOT_WRITING = /^(insertFrom(Paste|Drop|Yank)|deleteByDrag)/;

export function listenToText(
  textarea: HTMLTextAreaElement,
  listener: TextListener,
  signal: AbortSignal,
): void {
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    handle: (event: HTMLElementEventMap[Type]) => void,
  ): void => textarea.addEventListener(type, handle, { signal });
  let selection: Span | undefined;
  let pressed: KeyboardEvent | undefined;
  /** The key of a character, from when it goes down until it comes up. */
  let heldCode: string | undefined;
  let shownSelection = "";

  const span = (): Span => ({
    start: textarea.selectionStart,
    end: textarea.selectionEnd,
  });
  const seeSelection = (): void =>
    void (shownSelection = JSON.stringify(span()));
  // Autocorrect selects and replaces in one step. Only a selection that was
  // seen earlier is the writer's own.
  const noteSelection = (): void => {
    const now = span();
    const isWriters = JSON.stringify(now) === shownSelection;
    selection = isWriters && now.end > now.start ? now : undefined;
  };
  const report = (inputType: string): void => {
    const { value: text, selectionEnd: caret } = textarea;
    // Undo has its own idea of what changes, whatever is selected.
    if (inputType.startsWith("history")) selection = undefined;
    const isRepeat = pressed?.repeat ?? false;
    const key = pressed && isFingers(pressed, heldCode) ? pressed.key : null;
    listener.onChange({ text, caret, selection, inputType, isRepeat, key });
    selection = pressed = undefined;
  };

  document.addEventListener("selectionchange", seeSelection, { signal });
  on("keydown", (event) => {
    pressed = event;
    if (event.key?.length === 1) heldCode = event.code;
    seeSelection();
  });
  on("keyup", ({ code }) => {
    pressed = undefined;
    if (code === heldCode) heldCode = undefined;
  });
  on("beforeinput", (event) => {
    if (NOT_WRITING.test(event.inputType)) {
      event.preventDefault();
      listener.onPasteRefused();
    } else if (!listener.isTakingText()) {
      event.preventDefault();
    } else if (!event.isComposing) {
      // Inside a composition the selection is the composition itself.
      noteSelection();
    }
  });
  on("input", (event) => report((event as InputEvent).inputType ?? ""));
  on("compositionstart", (event) => {
    noteSelection();
    listener.onCompositionStart(event.data);
  });
  on("compositionend", (event) => listener.onCompositionEnd(event.data));

  // A quick writer is typing before the page's script has loaded.
  if (textarea.value) report("insertText");
}

/**
 * Whether a person pressed the key. A key sent by software often has no `code`,
 * and a text expander sends Backspace while the shortcut's last letter is still
 * down.
 */
function isFingers(event: KeyboardEvent, heldCode?: string): boolean {
  if (event.keyCode === SOFT_KEY) return false;
  return event.key !== "Backspace" ||
    (event.isTrusted && event.code !== "" && !heldCode);
}
