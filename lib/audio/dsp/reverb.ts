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
  /** The last output of the comb's low-pass filter. */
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
    for (let i = 0; i < combs.length; i += 2) {
      ring(combs[i], combs[i + 1], block, room, keep, feed);
    }
    for (const diffuser of diffusers) diffuse(diffuser, room, frames);
    for (let i = 0; i < frames; i++) {
      block[i] = block[i] * dry[i] + room[i] * wet[i] * (1 / COMB_MS.length);
    }
  };
}

/**
 * Adds the echoes of two comb filters to `room`. Each sample of a comb depends
 * on the one before, which leaves the processor time to run a second comb in
 * the same loop almost for free.
 */
function ring(
  a: Line,
  b: Line,
  input: Float32Array,
  room: Float32Array,
  keep: Float32Array,
  feed: Float32Array,
): void {
  const [pastA, pastB] = [a.past, b.past];
  const lengthA = pastA.length, lengthB = pastB.length, frames = input.length;
  let headA = a.head | 0, headB = b.head | 0;
  let dulledA = +a.dulled, dulledB = +b.dulled;
  for (let i = 0; i < frames; i++) {
    const echoA = pastA[headA], echoB = pastB[headB];
    const sample = input[i], kept = keep[i], fed = feed[i];
    dulledA = dulledA * kept + (echoA * fed + FLOOR);
    dulledB = dulledB * kept + (echoB * fed + FLOOR);
    pastA[headA] = sample + dulledA;
    pastB[headB] = sample + dulledB;
    room[i] += echoA + echoB;
    if (++headA === lengthA) headA = 0;
    if (++headB === lengthB) headB = 0;
  }
  [a.head, a.dulled, b.head, b.dulled] = [headA, dulledA, headB, dulledB];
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
