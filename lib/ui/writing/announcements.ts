import type { Readout } from "@/lib/device/writing/readout.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { formatSpan, plural } from "../format.ts";

/** The seconds left at which a screen reader is warned, once each. */
const WARNING_SECONDS = [10, 60];

/** What a screen reader is told: the start, the warnings and the end. */
export function announcementOf(rules: Rules, readout: Readout): string {
  const { phase, ending, secondsLeft, chill } = readout;
  if (phase === "abandoned") return "The run is over, and was not kept.";
  if (phase === "completed") {
    return ending ? "The run is sealed." : "Goal reached. Finish your thought.";
  }
  if (phase !== "live") return "";
  if (chill > 0) return "Keep writing.";
  if (rules.targetWords) return `Write ${plural(rules.targetWords, "word")}.`;
  const target = rules.targetMs / 1000;
  if (rules.mode === "practice") {
    // After a warning has passed, the start must not be read out again.
    return target - secondsLeft < 3 ? "The practice has begun." : "";
  }
  const warning = WARNING_SECONDS.find((at) =>
    secondsLeft <= at && at < target
  );
  return warning
    ? `${formatSpan(warning)} left.`
    : `The clock is running: ${formatSpan(target)}.`;
}

/** The answer to Ctrl I: what is left of the goal, and the counts so far. */
export function progressOf(readout: Readout): string {
  const { phase, secondsLeft, wordsLeft, words, shots } = readout;
  const left = wordsLeft === undefined
    ? spokenTime(secondsLeft)
    : plural(wordsLeft, "word");
  const goal = phase === "completed" ? "Goal reached" : `${left} left`;
  return `${goal}. ${plural(words, "word")} written, ${plural(shots, "shot")}.`;
}

/** `9 minutes 5 seconds`, since a screen reader may read `9:05` as a time of day. */
function spokenTime(seconds: number): string {
  const rest = seconds % 60;
  return seconds > 60 && rest > 0
    ? `${formatSpan(seconds - rest)} ${formatSpan(rest)}`
    : formatSpan(seconds);
}
