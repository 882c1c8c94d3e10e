import type { RunController } from "@/lib/device/writing/run_controller.ts";
import { isOpen } from "@/lib/run/run.ts";
import { useWindowEvent } from "../use_event.ts";
import { isCharacter, isShortcut } from "./keys.ts";

const FIELDS = "textarea, input, dialog";
const CONTROLS = `${FIELDS}, a, button, select`;

/**
 * Sends typing to the text even when the focus has strayed, so that no key is
 * lost.
 */
export function useStrayInput(run: RunController): void {
  useWindowEvent("keydown", (event) => {
    const readout = run.readout.peek();
    if (!readout.ending && isWriting(event, isOpen(readout))) run.focus();
  }, { capture: true });

  useWindowEvent("mousedown", (event) => {
    const isMargin = !(event.target as Element).closest(CONTROLS);
    if (!isMargin || !isOpen(run.readout.peek())) return;
    // If the text lost the focus even for a moment, a phone would put its
    // keyboard away.
    event.preventDefault();
    run.focus();
  });
}

function isWriting(event: KeyboardEvent, isRunning: boolean): boolean {
  const { key } = event;
  const target = event.target as Element;
  if (isShortcut(event) || target.closest(FIELDS)) return false;
  if (key === "Enter") return isRunning && !target.closest(CONTROLS);
  // Before a run, Space presses a control and ? lists the keys.
  if ([" ", "?", "Backspace"].includes(key)) return isRunning;
  return isCharacter(key);
}
