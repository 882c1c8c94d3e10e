import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { weapon as inHand } from "@/lib/device/state.ts";
import type { RunController } from "@/lib/device/writing/run_controller.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { MAX_SILENCE_SECONDS, type Rules } from "@/lib/run/rules.ts";
import { hasStarted } from "@/lib/run/run.ts";
import { formatSpan } from "../format.ts";

interface TermsProps {
  rules: Rules;
  shortestSilenceMs?: number;
  run: RunController;
  onChooseSeconds(seconds: number): void;
}

const TARGETS = [1, 3, 5, 10, 15, 20, 25, 30, 45, 60, 120].map((m) => m * 60);
const SILENCES = [12, 20, 30, 45, MAX_SILENCE_SECONDS];

/** The one editable sentence above the page, and the line of its stakes. */
export function Terms(props: TermsProps): JSX.Element {
  const { rules, run } = props;
  const isLocked = hasStarted(run.readout.value);
  // Arrow keys choose at every step, so only a pointer's choice is final.
  const isPointing = useRef(false);
  const target = rules.targetMs / 1000;
  const shortest = (props.shortestSilenceMs ?? 0) / 1000;
  const weapon = <a href="/armory" dir="auto">{inHand.value.name}</a>;

  const choice = (
    label: string,
    value: number,
    others: number[],
  ): JSX.Element => (
    <select
      aria-label={label}
      disabled={isLocked}
      onPointerDown={() => isPointing.current = true}
      onKeyDown={() => isPointing.current = false}
      onChange={(event) => {
        props.onChooseSeconds(Number(event.currentTarget.value));
        if (isPointing.current) run.focus();
      }}
    >
      {[...new Set([value, ...others])].sort((a, b) => a - b).map((seconds) => (
        <option key={seconds} value={seconds} selected={seconds === value}>
          {formatSpan(seconds)}
        </option>
      ))}
    </select>
  );

  if (rules.mode === "range") {
    return (
      <div class="terms">
        <h1>Range, {choice("Target", target, TARGETS)}, with {weapon}</h1>
        <p>Every deletion fires a shot. Reach zero, or nothing is kept.</p>
      </div>
    );
  }
  const silences = [shortest, ...SILENCES.filter((s) => s > shortest)];
  return (
    <div class="terms">
      <h1>Practice, {formatSpan(target)}, with {weapon}</h1>
      <p>
        Keep going. Fall silent for{" "}
        {choice("Longest silence", rules.silenceMs / 1000, silences)}, and
        nothing is kept.
      </p>
      <input
        class="intention"
        aria-label="Intention"
        placeholder={isLocked ? "" : "An intention, if you have one"}
        dir="auto"
        autocomplete="off"
        maxLength={MAX_LINE_LENGTH}
        disabled={isLocked}
        value={run.intention.value}
        onInput={(event) => run.intention.value = event.currentTarget.value}
        onKeyDown={(event) => {
          if (event.key !== "Enter" || event.isComposing) return;
          event.preventDefault();
          run.focus();
        }}
      />
    </div>
  );
}
