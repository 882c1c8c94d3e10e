/** The drums of a TR-808. Each `seconds` is the time to fall by 60 dB. */
import { chain, during, type Generator, mix } from "../../dsp/generator.ts";
import {
  bandPass,
  CONSTANTS_PER_60_DB,
  decay,
  highPass,
  lowPass,
} from "../../dsp/shapers.ts";
import { glide, noise, tone } from "../../dsp/waves.ts";
import type { Hit } from "../ringing.ts";

/** The six square waves whose clash is the metal of the hats. */
const METAL_HERTZ = [205.3, 304.4, 369.6, 522.7, 540, 800];

/** Stages that die away together over `seconds`. */
export function dying(
  seconds: number,
  level: number,
  ...stages: Generator[]
): Hit {
  const envelope = decay(seconds / CONSTANTS_PER_60_DB, level);
  return { generator: during(0, seconds, ...stages, envelope), seconds };
}

export function layered(...hits: Hit[]): Hit {
  return {
    generator: mix(...hits.map(({ generator }) => generator)),
    seconds: Math.max(...hits.map(({ seconds }) => seconds)),
  };
}

/** A low ring whose first half-cycle is over an octave higher, and a click. */
export function kick(hertz: number, seconds: number, click: number): Hit {
  return layered(
    dying(seconds, 0.8, glide(hertz * 3, hertz, 0.005)),
    dying(0.012, click * 0.5, glide(3000, 400, 0.001)),
  );
}

/** The two tones of the shell, and the noise of the wires. */
export function snare(
  hertz: number,
  seconds: number,
  snappy: number,
  seed: number,
): Hit {
  return layered(
    dying(seconds * 0.7, 0.36, tone(hertz)),
    dying(seconds * 0.4, 0.2, tone(hertz * 1.98)),
    dying(seconds * 0.85, snappy, noise(seed), highPass(2400), lowPass(9000)),
  );
}

export function hat(pitch: number, seconds: number): Hit {
  const ring = chain(
    metal(pitch),
    bandPass(7100, 2),
    highPass(7000),
    highPass(7000),
  );
  return dying(seconds, 3, ring);
}

function metal(pitch: number): Generator {
  // As a 32-bit phase wraps around, its sign is a square wave.
  const phases = new Int32Array(METAL_HERTZ.length);
  return (block, rate) => {
    block.fill(0);
    METAL_HERTZ.forEach((hertz, index) => {
      const step = hertz * pitch / rate * 2 ** 32 | 0;
      let phase = phases[index];
      for (let i = 0; i < block.length; i++) {
        block[i] += ((phase >> 31) + 0.5) / 3;
        phase = phase + step | 0;
      }
      phases[index] = phase;
    });
  };
}
