/** The waveform and the spectrum of a shot, as SVG paths on fixed axes. */
import { clamp } from "@/lib/audio/checks.ts";
import { run } from "@/lib/audio/dsp/generator.ts";
import { bandPass } from "@/lib/audio/dsp/shapers.ts";
import { type Point, polygon } from "@/lib/sheet/path.ts";

export const PLOT = { width: 300, height: 84 };

const LONGEST_SECONDS = 2.4;
const LOUDEST = 0.5;

const LOWEST_HERTZ = 30;
const HIGHEST_HERTZ = 16_000;
const BANDS = 60;
const BAND_Q = 6;
const SPECTRUM_SECONDS = 0.15;
const DECIBELS = { floor: -78, top: -18 };

/** A square-root axis, since so much happens in the first few milliseconds. */
export function xOfTime(seconds: number): number {
  return PLOT.width * Math.sqrt(seconds / LONGEST_SECONDS);
}

export function xOfHertz(hertz: number): number {
  return PLOT.width * Math.log(hertz / LOWEST_HERTZ) /
    Math.log(HIGHEST_HERTZ / LOWEST_HERTZ);
}

/** The highest and lowest sample under each column. */
export function waveformPath(samples: Float32Array, rate: number): string {
  const frameAt = (x: number) =>
    Math.floor((x / PLOT.width) ** 2 * LONGEST_SECONDS * rate);
  // Levels are compressed too, or a tail would be too thin to see.
  const y = (level: number) =>
    PLOT.height / 2 * (1 - Math.sign(level) * Math.abs(level / LOUDEST) ** 0.5);
  const upper: Point[] = [];
  const lower: Point[] = [];
  for (let x = 0; x < PLOT.width && frameAt(x) < samples.length; x++) {
    const column = samples.subarray(frameAt(x), frameAt(x + 1) + 1);
    upper.push([x, y(Math.max(...column))]);
    lower.unshift([x, y(Math.min(...column))]);
  }
  return polygon([...upper, ...lower]);
}

/** The level in each of a row of narrow filters, as the ear takes it apart. */
export function spectrumPath(samples: Float32Array, rate: number): string {
  const start = samples.subarray(0, SPECTRUM_SECONDS * rate);
  const band = new Float32Array(start.length);
  const { floor, top } = DECIBELS;
  const points = Array.from({ length: BANDS + 1 }, (_, index): Point => {
    const hertz = LOWEST_HERTZ *
      (HIGHEST_HERTZ / LOWEST_HERTZ) ** (index / BANDS);
    band.set(start);
    run(bandPass(hertz, BAND_Q), band, rate);
    let energy = 0;
    for (let i = 0; i < band.length; i++) energy += band[i] * band[i];
    const decibels = 10 * Math.log10(energy / (SPECTRUM_SECONDS * rate));
    const share = clamp((decibels - floor) / (top - floor), 0, 1);
    return [xOfHertz(hertz), PLOT.height * (1 - share)];
  });
  return polygon([[0, PLOT.height], ...points, [PLOT.width, PLOT.height]]);
}
