import { checkNumber } from "../checks.ts";
import type { Random } from "../dsp/random.ts";

/** A value, or a function that draws one anew at each step. */
export type Step<Value> = Value | (() => Value);

/** Whatever a sequence can take its values from. */
export type Steps<Value> =
  | Step<Value>
  | readonly Step<Value>[]
  | Pattern<Value>;

/** A list that cycles, and can be rearranged while it plays. */
export class Pattern<Value = number> {
  values: Step<Value>[] = [];
  /** The first and last index that play. */
  start = 0;
  end = 0;
  /** How far the pattern has played, in steps from `start`. */
  phase = 0;
  /** -1 plays backwards; 0.5 plays each value twice. */
  stepSize = 1;

  readonly #random: Random;
  readonly #stored: Step<Value>[][] = [];
  readonly #repeats = new Map<Step<Value>, number>();
  #timesPlayed = 0;

  constructor(random: Random, values: readonly Step<Value>[]) {
    this.#random = random;
    this.set(values).store();
  }

  /** A pattern as it is; a list or a lone value as a new pattern. */
  static from<Value>(random: Random, steps: Steps<Value>): Pattern<Value> {
    if (steps instanceof Pattern) return steps;
    return new Pattern(random, Array.isArray(steps) ? steps : [steps]);
  }

  get length(): number {
    return this.values.length;
  }

  /** Returns the current value and moves on. */
  next(): Value {
    const span = Math.max(1, this.end - this.start + 1);
    const index = Math.floor(this.phase + Math.min(0, this.stepSize));
    const step = this.values[wrap(this.start + wrap(index, span), this.length)];
    if (++this.#timesPlayed >= (this.#repeats.get(step) ?? 1)) {
      this.#timesPlayed = 0;
      this.phase += this.stepSize;
    }
    return typeof step === "function" ? (step as () => Value)() : step;
  }

  /** Replaces the values, and plays all of them. */
  set(values: readonly Step<Value>[]): this {
    if (!Array.isArray(values) || values.length === 0) {
      throw new RangeError("A pattern needs a list of at least one value.");
    }
    this.values = [...values];
    return this.range(0, values.length - 1);
  }

  range(start: number, end: number): this {
    checkNumber("start", start, 0, this.length - 1);
    checkNumber("end", end, 0, this.length - 1);
    this.start = Math.floor(Math.min(start, end));
    this.end = Math.floor(Math.max(start, end));
    return this;
  }

  reverse(): this {
    this.values.reverse();
    return this;
  }

  /** Moves the last `steps` values to the front. */
  rotate(steps = 1): this {
    const cut = wrap(-Math.trunc(checkNumber("steps", steps)), this.length);
    for (const step of this.values.splice(0, cut)) this.values.push(step);
    return this;
  }

  shuffle(): this {
    const { values } = this;
    for (let i = values.length - 1; i > 0; i--) {
      const other = Math.floor(this.#random() * (i + 1));
      [values[i], values[other]] = [values[other], values[i]];
    }
    return this;
  }

  transpose(amount: number): this {
    checkNumber("amount", amount);
    return this.#mapNumbers((value) => value + amount);
  }

  scale(factor: number): this {
    checkNumber("factor", factor);
    return this.#mapNumbers((value) => value * factor);
  }

  /** Mirrors the numbers about the first. */
  invert(): this {
    const [axis] = this.#numbers();
    return this.#mapNumbers((value) => 2 * axis - value);
  }

  /** Swaps the highest number with the lowest, and so on inwards. */
  flip(): this {
    const ranked = [...new Set(this.#numbers())].sort((a, b) => a - b);
    const opposite = new Map(ranked.map((v, i) => [v, ranked.at(-1 - i)!]));
    return this.#mapNumbers((value) => opposite.get(value)!);
  }

  /** Plays `value` this many times in a row whenever it comes up. */
  repeat(value: Step<Value>, times: number): this {
    this.#repeats.set(value, checkNumber("times", times, 1));
    return this;
  }

  /** Remembers the values as they are. The original ones are number 0. */
  store(): this {
    this.#stored.push([...this.values]);
    return this;
  }

  /** Goes back to stored values. */
  switch(index: number): this {
    checkNumber("index", index, 0, this.#stored.length - 1);
    return this.set(this.#stored[Math.floor(index)]);
  }

  reset(): this {
    return this.switch(0);
  }

  #numbers(): number[] {
    return (this.values as unknown[]).filter((v) => typeof v === "number");
  }

  #mapNumbers(change: (value: number) => number): this {
    this.values = this.values.map((step) =>
      typeof step === "number" ? change(step) as Value : step
    );
    return this;
  }
}

function wrap(index: number, length: number): number {
  return (index % length + length) % length;
}
