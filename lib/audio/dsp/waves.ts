/** Sources with fixed settings, from which shots and drums are layered. */
import type { Generator } from "./generator.ts";
import { seededRandom } from "./random.ts";

export const TAU = 2 * Math.PI;

/** White noise from -1 to 1. */
export function noise(seed: number): Generator {
  const random = seededRandom(seed);
  return (block) => {
    for (let i = 0; i < block.length; i++) block[i] = random() * 2 - 1;
  };
}

/** A steady sine, by a recurrence that needs no `Math.sin` per sample. */
export function tone(hertz: number, phase = 0): Generator {
  let position = 0;
  return (block, rate) => {
    const step = TAU * hertz / rate;
    const twiceCosine = 2 * Math.cos(step);
    let previous = Math.sin(phase + step * (position - 1));
    let current = Math.sin(phase + step * position);
    for (let i = 0; i < block.length; i++) {
      block[i] = current;
      const next = twiceCosine * current - previous;
      previous = current;
      current = next;
    }
    position += block.length;
  };
}

/**
 * A glide within this many hertz of its end counts as finished. Otherwise the
 * difference would shrink to a subnormal number, which is slow to compute with.
 */
const SETTLED_HERTZ = 1e-9;

/** A sine that falls from `from` Hz to `to` with a time constant. */
export function glide(from: number, to: number, seconds: number): Generator {
  // The state is in a typed array, because V8 would allocate a fractional
  // variable of a closure anew at every sample.
  const state = Float64Array.of(0, from - to);
  let steady: Generator | undefined;
  return (block, rate) => {
    let phase = state[0];
    let excess = state[1];
    if (excess === 0) return (steady ??= tone(to, phase))(block, rate);
    const settle = Math.exp(-1 / (seconds * rate));
    for (let i = 0; i < block.length; i++) {
      block[i] = Math.sin(phase);
      phase += TAU * (to + excess) / rate;
      excess *= settle;
    }
    state[0] = phase % TAU;
    state[1] = excess < SETTLED_HERTZ ? 0 : excess;
  };
}

/** The pressure wave of an explosion, positive for its first `seconds`. */
export function friedlander(seconds: number): Generator {
  let position = 0;
  return (block, rate) => {
    for (let i = 0; i < block.length; i++) {
      const t = position++ / (seconds * rate);
      block[i] = (1 - t) * Math.exp(-t);
    }
  };
}
