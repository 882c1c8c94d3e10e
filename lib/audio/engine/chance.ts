import { checkNumber } from "../checks.ts";
import { between, type Random } from "../dsp/random.ts";

/** Draws from `min` to `max`. A lone argument is `max`; `count` gives a list. */
interface Draw<One, Many> {
  (minOrMax?: number, max?: number): One;
  (min: number, max: number, count: number): Many;
}

export interface Chance {
  /** A function that draws a whole number, ends included, at each step. */
  Rndi: Draw<() => number, () => number[]>;
  /** A function that draws a fraction at each step. */
  Rndf: Draw<() => number, () => number[]>;
  rndi: Draw<number, number[]>;
  rndf: Draw<number, number[]>;
}

export function createChance(random: Random): Chance {
  const drawer = (shape: (value: number) => number) => (...args: number[]) => {
    const [min = 0, max = 1, count] = args.length === 1 ? [0, args[0]] : args;
    checkNumber("min", min);
    checkNumber("max", max);
    const draw = () => shape(between(random, min, max));
    if (count === undefined) return draw;
    const length = checkNumber("count", count, 1, 1024);
    return () => Array.from({ length }, draw);
  };
  // Adding zero turns -0 into 0.
  const Rndi = drawer((value) => Math.round(value) + 0);
  const Rndf = drawer((value) => value);
  return {
    Rndi,
    Rndf,
    rndi: (...args: number[]) => Rndi(...args)(),
    rndf: (...args: number[]) => Rndf(...args)(),
  } as Chance;
}
