import fc from "fast-check";
import { seededRandom } from "@/lib/audio/dsp/random.ts";

/** Seeded choices. */
export class Dice {
  readonly #random: () => number;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
  }

  /** The dice of one case, so that its seed and number bring it back. */
  static forCase(seed: number, caseNumber: number): Dice {
    return new Dice(new Dice(seed).below(2 ** 32) + caseNumber);
  }

  /** Dice of their own, so that one party's luck does not shift another's. */
  fork(): Dice {
    return new Dice(this.below(2 ** 32));
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  /** Like `below`, but as often under 10 as between 100 and 1,000. */
  size(limit: number): number {
    return Math.floor((limit + 1) ** this.#random()) - 1;
  }

  chance(share: number): boolean {
    return this.#random() < share;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** One of the names, each as often as its whole-number weight says. */
  weighted<Name extends string>(weights: Record<Name, number>): Name {
    const entries = Object.entries(weights) as [Name, number][];
    return this.pick(entries.flatMap(([name, n]) => Array(n).fill(name)));
  }

  /** Does one of `actions`. */
  either<T>(...actions: (() => T)[]): T {
    return this.pick(actions)();
  }

  list<T>(length: number, make: (index: number) => T): T[] {
    return Array.from({ length }, (_, index) => make(index));
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.below(256));
  }

  draw<T>(arbitrary: fc.Arbitrary<T>): T {
    return fc.sample(arbitrary, { seed: this.below(2 ** 31), numRuns: 1 })[0];
  }
}
