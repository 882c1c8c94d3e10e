import { checkNumber } from "../../checks.ts";
import { parseDrumPattern, type Stroke } from "../../drum_settings.ts";
import { Bus } from "../bus.ts";
import { toHertz } from "../notes.ts";
import { Pattern, type Steps } from "../pattern.ts";
import { LARGEST } from "../property.ts";
import type { Lane, Seq } from "../seq.ts";
import type { Source } from "../source.ts";
import type { Playable } from "../unit.ts";

/** Letters that strike drums at once, or a pitch to strike the kick at. */
export type DrumNote = string | number;

/** A bus with three drums on it, played by a pattern of letters. */
export abstract class DrumMachine extends Bus {
  abstract readonly kick: Source;
  abstract readonly snare: Source;
  abstract readonly hat: Source;

  readonly note: Playable<this, DrumNote> = this.playable<DrumNote>(
    (note, amp = 1) => {
      checkNumber("amp", amp, 0, LARGEST);
      if (typeof note === "number") return this.strikeAt(toHertz(note), amp);
      for (const letter of parseDrumPattern(note)) {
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
  play(pattern: Steps<DrumNote>, duration?: Steps<number>): this {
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

  /** Strikes the kick at `hertz`, this once. */
  protected abstract strikeAt(hertz: number, amp: number): void;

  protected drumOf(letter: Stroke): this["kick" | "snare" | "hat"] {
    return letter === "x" ? this.kick : letter === "o" ? this.snare : this.hat;
  }
}

/** A string becomes its letters. In a list, each item is one step. */
function checkSteps(steps: unknown): unknown {
  if (steps instanceof Pattern || typeof steps === "function") return steps;
  if (typeof steps === "string") return parseDrumPattern(steps);
  for (const step of [steps].flat()) {
    if (typeof step === "number") toHertz(step);
    else if (typeof step !== "function") parseDrumPattern(step);
  }
  return steps;
}
