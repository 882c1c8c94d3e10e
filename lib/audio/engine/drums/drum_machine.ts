import { checkNumber } from "../../checks.ts";
import { parseDrumPattern, type Stroke } from "../../drum_settings.ts";
import { Bus } from "../bus.ts";
import { Pattern, type Steps } from "../pattern.ts";
import { LARGEST } from "../property.ts";
import type { Lane, Seq } from "../seq.ts";
import type { Source } from "../source.ts";
import type { Playable } from "../unit.ts";

/** A bus with three drums on it, played by a pattern of letters. */
export abstract class DrumMachine extends Bus {
  abstract readonly kick: Source;
  abstract readonly snare: Source;
  abstract readonly hat: Source;

  /** Strikes the drums of one or more letters at once. */
  readonly note: Playable<this, string> = this.playable<string>(
    (letters, amp = 1) => {
      checkNumber("amp", amp, 0, LARGEST);
      for (const letter of parseDrumPattern(letters)) {
        if (letter !== ".") this.strike(letter, amp);
      }
    },
    checkSteps,
  );

  /** The sequence of its pattern: set `seq.note` to change the letters. */
  get seq(): Seq {
    return this.sequenceOf(this.note.lane)!;
  }

  /** Plays a pattern. Without a `duration` for each step, it fills a measure. */
  play(pattern: Steps<string>, duration?: Steps<number>): this {
    return this.note.seq(pattern, duration);
  }

  override sequence(
    lane: Lane,
    values: unknown,
    durations?: Steps<number>,
  ): this {
    if (lane === this.note.lane) durations ??= () => 1 / this.seq.note.length;
    return super.sequence(lane, values, durations);
  }

  start(): this {
    return this.resume();
  }

  override kill(): this {
    for (const drum of [this.kick, this.snare, this.hat]) drum.stop();
    return super.kill();
  }

  protected abstract strike(letter: Stroke, amp: number): void;

  protected drumOf(letter: Stroke): this["kick" | "snare" | "hat"] {
    return letter === "x" ? this.kick : letter === "o" ? this.snare : this.hat;
  }
}

/** A string becomes its letters. In a list, each item is one step. */
function checkSteps(steps: unknown): unknown {
  if (steps instanceof Pattern || typeof steps === "function") return steps;
  if (!Array.isArray(steps)) return parseDrumPattern(steps);
  for (const step of steps) {
    if (typeof step !== "function") parseDrumPattern(step);
  }
  return steps;
}
