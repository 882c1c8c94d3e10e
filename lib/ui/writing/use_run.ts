import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import { author, settledAuthor } from "@/lib/device/state.ts";
import { RunController } from "@/lib/device/writing/run_controller.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { isOpen } from "@/lib/run/run.ts";
import { useWindowEvent } from "../use_event.ts";
import type { Arms } from "./use_arms.ts";

interface RunOptions {
  rules: Rules;
  arms: Arms;
  /** The run was closed for its writer, and a new one should take its place. */
  onLeft(): void;
}

/** One run on the sheet, for as long as the component lives. */
export function useRun(
  sheet: RefObject<HTMLElement>,
  { rules, arms: { isArmed, speaker }, onLeft }: RunOptions,
): RunController {
  const run = useMemo(() => new RunController(rules), []);
  function leave(): void {
    run.close();
    onLeft();
  }

  useLayoutEffect(() => {
    run.attach(sheet.current!);
    return () => run.close();
  }, []);
  // Results stay, for a writer who comes Back to them.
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

  // A run goes on when another account signs in, but its text is not for them
  // to read afterwards, nor for anyone once its author has signed out.
  useLayoutEffect(() => {
    settledAuthor().then((now) => {
      if (!run.author || run.author.id === now?.id) return;
      if (run.storeFailure.value || (now && isOpen(run.readout.value))) return;
      leave();
    });
  }, [author.value?.id]);

  return run;
}
