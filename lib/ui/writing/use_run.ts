import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { Author } from "@/lib/device/replica/authors.ts";
import { author } from "@/lib/device/replica/signals.ts";
import { RunController } from "@/lib/device/writing/run_controller.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { hasStarted, isOpen } from "@/lib/run/run.ts";
import { useWindowEvent } from "../use_event.ts";
import type { Arms } from "./use_arms.ts";

interface RunOptions {
  rules: Rules;
  arms: Arms;
  /** The run was closed for its writer, and a new one should take its place. */
  onLeft(): void;
  onRun?(run: RunController): void;
}

/** One run on the sheet, for as long as the component lives. */
export function useRun(
  sheet: RefObject<HTMLElement>,
  { rules, arms: { weapon, isArmed, speaker }, onLeft, onRun }: RunOptions,
): RunController {
  const run = useMemo(() => new RunController(rules), []);
  run.weapon = weapon;
  function leave(): void {
    run.close();
    onLeft();
  }

  useLayoutEffect(() => {
    run.attach(sheet.current!);
    onRun?.(run);
    return () => run.close();
  }, []);
  // Leaving the page ends a run, but finished results stay for a writer who
  // comes Back.
  useWindowEvent("pagehide", () => run.record.value || leave());
  useLayoutEffect(() => {
    run.setRules(rules);
    if (isArmed) run.arm(speaker);
  }, [rules.targetMs, rules.targetWords, rules.silenceMs, isArmed, speaker]);

  const hasCadence = isOpen(run.readout.value) && !run.callsForCare.value;
  useEffect(() => {
    if (!hasCadence) return;
    speaker?.startCadence();
    return speaker?.stopCadence;
  }, [hasCadence, speaker]);

  useLayoutEffect(() => {
    if (mustHide(run, author.value)) leave();
  }, [author.value?.id]);

  return run;
}

/** Whether a run must leave the screen, now that the browser's author has changed. */
function mustHide(run: RunController, present: Author | null): boolean {
  const readout = run.readout.peek();
  // If the device would not store it, the screen has the only copy.
  if (!hasStarted(readout) || run.storeFailure.peek()) return false;
  // A guest's failed run is stored nowhere, so a sign-in must not take it away.
  if (!run.author) return !present && readout.phase === "abandoned";
  return run.author.id !== present?.id && !(present && isOpen(readout));
}
