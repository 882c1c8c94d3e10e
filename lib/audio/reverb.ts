/** A Schroeder room: damped combs side by side, then all-pass filters in a row. */
import { type Controls, FLOOR } from "./effect_kernels.ts";
import { BLOCK_FRAMES, type Generator } from "./generator.ts";

/** Lengths in ms with no common factor, so that their echoes never line up. */
const COMB_MS = [25.3, 27.7, 29.9, 32.3, 34.7, 37.1];
const DIFFUSER_MS = [12.1, 8.3, 5.3];
const DIFFUSION = 0.6;

/** The right channel's lines are this much longer, which makes the room wide. */
const SPREAD_MS = 0.53;

interface Line {
  past: Float32Array;
  head: number;
  /** The memory of a comb's low-pass. */
  dulled: number;
}

export function reverb(
  controls: Controls<"roomSize" | "damping" | "wet" | "dry">,
  rate: number,
  channel: number,
): Generator {
  const line = (ms: number): Line => ({
    past: new Float32Array(
      Math.round((ms + channel * SPREAD_MS) * rate / 1000),
    ),
    head: 0,
    dulled: FLOOR,
  });
  const combs = COMB_MS.map(line);
  const diffusers = DIFFUSER_MS.map(line);
  const [room, keep, feed] = [0, 0, 0].map(() =>
    new Float32Array(BLOCK_FRAMES)
  );
  const { roomSize, damping, wet, dry } = controls;
  return (block) => {
    const frames = block.length;
    // Worked out once here, and not again in each of the combs.
    for (let i = 0; i < frames; i++) {
      room[i] = 0;
      keep[i] = damping[i] * 0.7;
      feed[i] = (1 - keep[i]) * (0.68 + 0.29 * roomSize[i]);
    }
    for (const comb of combs) ring(comb, block, room, keep, feed);
    for (const diffuser of diffusers) diffuse(diffuser, room, frames);
    for (let i = 0; i < frames; i++) {
      block[i] = block[i] * dry[i] + room[i] * wet[i] * (1 / COMB_MS.length);
    }
  };
}

/** Adds one comb's echoes of `input` to `room`. */
function ring(
  comb: Line,
  input: Float32Array,
  room: Float32Array,
  keep: Float32Array,
  feed: Float32Array,
): void {
  const { past } = comb;
  const { length } = past;
  let head = comb.head | 0;
  let dulled = +comb.dulled;
  for (let i = 0; i < input.length; i++) {
    const echo = past[head];
    dulled = dulled * keep[i] + (echo * feed[i] + FLOOR);
    past[head] = input[i] + dulled;
    room[i] += echo;
    if (++head === length) head = 0;
  }
  comb.head = head;
  comb.dulled = dulled;
}

function diffuse(diffuser: Line, room: Float32Array, frames: number): void {
  const { past } = diffuser;
  const { length } = past;
  let head = diffuser.head | 0;
  for (let i = 0; i < frames; i++) {
    const echo = past[head];
    const inner = past[head] = room[i] + echo * DIFFUSION;
    room[i] = echo - inner * DIFFUSION;
    if (++head === length) head = 0;
  }
  diffuser.head = head;
}
