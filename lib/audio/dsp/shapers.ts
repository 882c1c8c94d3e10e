/** Filters and envelopes: generators that reshape the block they are given. */
import type { Generator } from "./generator.ts";
import { TAU } from "./waves.ts";

/** Time constants in a fall of 60 dB. */
export const CONSTANTS_PER_60_DB = Math.log(1000);

export function gain(level: number): Generator {
  return (block) => {
    for (let i = 0; i < block.length; i++) block[i] *= level;
  };
}

/** Starts at `level` and dies away with a time constant of `seconds`. */
export function decay(seconds: number, level = 1): Generator {
  return (block, rate) => {
    const keep = Math.exp(-1 / (seconds * rate));
    let now = level;
    for (let i = 0; i < block.length; i++) {
      block[i] *= now;
      now *= keep;
    }
    level = now;
  };
}

/** Fades in over `seconds`. */
export function rise(seconds: number): Generator {
  let position = 0;
  return (block, rate) => {
    const frames = seconds * rate;
    for (let i = 0; i < block.length && position < frames; i++) {
      block[i] *= position++ / frames;
    }
  };
}

/** Rounds off peaks, as an overloaded microphone does. */
export function saturate(drive: number): Generator {
  return (block) => {
    for (let i = 0; i < block.length; i++) {
      const x = block[i] * drive;
      // For quiet samples, two terms of the series for tanh are as exact as a
      // 32-bit float, and much faster. Most of a shot's tail is that quiet.
      block[i] = Math.abs(x) < 0.03 ? x - x * x * x / 3 : Math.tanh(x);
    }
  };
}

export function lowPass(hertz: number): Generator {
  return stateVariable(hertz, Math.SQRT1_2, [1, 0, 0]);
}

export function highPass(hertz: number): Generator {
  return stateVariable(hertz, Math.SQRT1_2, [0, 0, 1]);
}

/** Passes `hertz` at full level; a higher `q` is narrower and rings longer. */
export function bandPass(hertz: number, q: number): Generator {
  return stateVariable(hertz, q, [0, 1 / q, 0]);
}

/** A two-pole filter, stable at any cutoff, and a blend of its three outputs. */
function stateVariable(
  hertz: number,
  q: number,
  [lowGain, bandGain, highGain]: number[],
): Generator {
  const state = new Float64Array(2);
  return (block, rate) => {
    const g = Math.tan(Math.PI * Math.min(hertz / rate, 0.45));
    const damping = g + 1 / q;
    const scale = 1 / (1 + g * damping);
    let bandState = state[0];
    let lowState = state[1];
    for (let i = 0; i < block.length; i++) {
      const high = (block[i] - damping * bandState - lowState) * scale;
      const band = g * high + bandState;
      const low = g * band + lowState;
      bandState = g * high + band;
      lowState = g * band + low;
      block[i] = low * lowGain + band * bandGain + high * highGain;
    }
    state[0] = bandState;
    state[1] = lowState;
  };
}

/**
 * Dulls noise: a low-pass that slides from `from` to `to` Hz over `seconds`.
 * It makes up the power it removes, so an envelope alone sets the decay.
 */
export function darken(from: number, to: number, seconds: number): Generator {
  const state = Float64Array.of(from, 0, 0);
  return (block, rate) => {
    const slide = (to / from) ** (1 / (seconds * rate));
    let hertz = state[0];
    let first = state[1];
    let second = state[2];
    for (let i = 0; i < block.length; i++) {
      const angle = TAU * hertz / rate;
      const pull = angle / (1 + angle / 2 + angle * angle / 8);
      first += pull * (block[i] - first);
      second += pull * (first - second);
      block[i] = second / Math.sqrt(pull);
      if (hertz > to) hertz *= slide;
    }
    state.set([hertz, first, second]);
  };
}

/** Fades the last 5 ms to exactly zero, then scales the peak to `peak`. */
export function finish<Samples extends Float32Array>(
  samples: Samples,
  rate: number,
  peak: number,
): Samples {
  const fade = Math.min(samples.length, Math.round(0.005 * rate));
  for (let i = 0; i < fade; i++) samples[samples.length - 1 - i] *= i / fade;
  const scale = peak / (peakOf(samples) || 1);
  // Adding zero turns -0 into 0.
  for (let i = 0; i < samples.length; i++) samples[i] = samples[i] * scale + 0;
  return samples;
}

export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]);
    if (size > peak) peak = size;
  }
  return peak;
}
