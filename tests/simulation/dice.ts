import { seededRandom } from "@/lib/audio/random.ts";

/** Seeded choices. */
export class Dice {
  readonly #random: () => number;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
  }

  /** Dice of their own, so that one party's luck does not shift another's. */
  fork(): Dice {
    return new Dice(this.below(2 ** 32));
  }

  below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  chance(probability: number): boolean {
    return this.#random() < probability;
  }

  pick<T>(items: T[]): T {
    return items[this.below(items.length)];
  }

  /** One of the names, each as often as its whole-number weight says. */
  weighted<Name extends string>(weights: Record<Name, number>): Name {
    const entries = Object.entries(weights) as [Name, number][];
    return this.pick(entries.flatMap(([name, n]) => Array(n).fill(name)));
  }
}
