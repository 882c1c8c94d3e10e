/**
 * The one type that every sound is made of: a function that writes its next
 * `block.length` samples into `block`, at `rate` samples a second.
 *
 * A source overwrites the block. A filter or an envelope reshapes what it finds
 * there. Both keep their own state, so how the blocks are cut never matters.
 */
export type Generator = (block: Float32Array, rate: number) => void;

/** The longest block. Small enough for a whole graph to stay in the cache. */
export const BLOCK_FRAMES = 256;

/** Runs a source through the stages that follow it. */
export function chain(...stages: Generator[]): Generator {
  return (block, rate) => {
    for (const stage of stages) stage(block, rate);
  };
}

/** The sum of some sources. */
export function mix(...layers: Generator[]): Generator {
  const scratch = new Float32Array(BLOCK_FRAMES);
  return (block, rate) => {
    const part = firstFrames(scratch, block.length);
    block.fill(0);
    for (const layer of layers) {
      layer(part, rate);
      addTo(block, part);
    }
  };
}

/** Plays the stages from `start` for `seconds`, and costs nothing otherwise. */
export function during(
  start: number,
  seconds: number,
  ...stages: Generator[]
): Generator {
  const source = chain(...stages);
  let position = 0;
  return (block, rate) => {
    const from = Math.round(start * rate) - position;
    const to = from + Math.round(seconds * rate);
    position += block.length;
    if (from <= 0 && to >= block.length) return source(block, rate);
    block.fill(0);
    if (to > 0 && from < block.length) {
      source(block.subarray(Math.max(0, from), to), rate);
    }
  };
}

/** Runs a generator over all of `samples`, block by block, and returns them. */
export function run<Samples extends Float32Array>(
  generator: Generator,
  samples: Samples,
  rate: number,
): Samples {
  for (let at = 0; at < samples.length; at += BLOCK_FRAMES) {
    generator(samples.subarray(at, at + BLOCK_FRAMES), rate);
  }
  return samples;
}

/** The start of a buffer; a full block needs no new view. */
export function firstFrames(
  buffer: Float32Array,
  frames: number,
): Float32Array {
  return frames === buffer.length ? buffer : buffer.subarray(0, frames);
}

export function addTo(sum: Float32Array, part: Float32Array, gain = 1): void {
  for (let i = 0; i < part.length; i++) sum[i] += part[i] * gain;
}
