import { useMemo, useRef } from "preact/hooks";
import type { RunController } from "@/lib/device/writing/run_controller.ts";
import { useWindowEvent } from "../use_event.ts";
import { isCharacter, isShortcut } from "./keys.ts";

/** A key that follows a stray letter this closely is part of the same typing. */
const TYPING_GAP_MS = 1500;
/** For this long after the end, Space is more likely a word gap than a scroll. */
const UNNOTICED_MS = 30_000;
const EDITABLE = "textarea:not([readonly]), input, select, dialog";

/**
 * A writer who looks at the keyboard types on after a run has ended. Those keys
 * must not scroll the results, press a button or open the list of keys.
 */
export function useLateKeys(run: RunController): void {
  const endedAt = useMemo(() => performance.now(), [run.readout.value.ending]);
  const typedAt = useRef(-Infinity);

  function isLate(event: KeyboardEvent, now: number): boolean {
    const { key } = event;
    const { ending, phase } = run.readout.peek();
    const target = event.target as Element;
    if (!ending || isShortcut(event) || target.closest(EDITABLE)) return false;
    const isTyping = now - typedAt.current < TYPING_GAP_MS;
    if (["Tab", "Enter", "?"].includes(key)) return isTyping;
    if (key !== " ") return key === "Backspace" || isCharacter(key);
    // The page holds the only copy of an unkept text, so Space presses nothing.
    if (isTyping || phase === "abandoned") return true;
    return now - endedAt < UNNOTICED_MS &&
      !target.closest("a, button, summary");
  }

  useWindowEvent("keydown", (event) => {
    const now = performance.now();
    if (!isLate(event, now)) return;
    event.preventDefault();
    event.stopPropagation();
    // Tab does not extend the wait, or pressing it again would never get out.
    if (event.key !== "Tab") typedAt.current = now;
  }, { capture: true });
  // Firefox presses a button as Space comes up, even if its keydown was cancelled.
  useWindowEvent("keyup", (event) => {
    if (isLate(event, performance.now())) event.preventDefault();
  }, { capture: true });
}
