/** The sample kits. None is a recording: each is rendered at its first use. */
import type { KitName, Stroke } from "../../drum_settings.ts";
import { run } from "../../dsp/generator.ts";
import {
  bandPass,
  finish,
  highPass,
  lowPass,
  rise,
  saturate,
} from "../../dsp/shapers.ts";
import { glide, noise, tone } from "../../dsp/waves.ts";
import { dying, hat, kick, layered, snare } from "./drum_sounds.ts";
import type { Hit } from "../ringing.ts";

const PEAKS = { "x": 0.42, "o": 0.34, "*": 0.15, "-": 0.15 };

/** The pitch that each kit's kick settles on. */
export const KICK_HERTZ: Record<KitName, number> = {
  electronic: 50,
  original: 58,
  beatbox: 66,
};

const RECIPES: Record<KitName, Record<Stroke, () => Hit>> = {
  electronic: {
    "x": () => kick(KICK_HERTZ.electronic, 0.45, 0.4),
    "o": () => snare(172, 0.25, 0.5, 1),
    "*": () => hat(1, 0.113),
    "-": () => hat(1, 0.55),
  },
  // Skins and brass in a small room.
  original: {
    "x": () =>
      layered(
        dying(0.28, 1, glide(135, KICK_HERTZ.original, 0.014), saturate(1.6)),
        dying(0.12, 0.25, tone(97)),
        dying(0.04, 0.9, noise(2), bandPass(1800, 0.6)),
      ),
    "o": () =>
      layered(
        dying(0.16, 0.5, glide(260, 196, 0.01)),
        dying(0.22, 0.14, tone(312)),
        dying(0.19, 0.1, tone(419)),
        dying(0.32, 1, noise(3), bandPass(3200, 0.4)),
      ),
    "*": () => brass(0.09),
    "-": () => brass(0.7),
  },
  // A mouth: "b", "k", "t" and "tss".
  beatbox: {
    "x": () =>
      layered(
        dying(
          0.24,
          1,
          glide(170, KICK_HERTZ.beatbox, 0.022),
          saturate(2.2),
          rise(0.003),
        ),
        dying(0.07, 1.6, noise(5), lowPass(650)),
      ),
    "o": () =>
      layered(
        dying(0.2, 1.6, noise(6), bandPass(1650, 4), rise(0.002)),
        dying(0.26, 0.8, noise(7), bandPass(2900, 3), rise(0.012)),
        dying(0.03, 0.25, glide(420, 220, 0.005)),
      ),
    "*": () => dying(0.08, 1, noise(8), bandPass(5200, 1.6), rise(0.001)),
    "-": () => dying(0.6, 1, noise(9), bandPass(7200, 3), rise(0.025)),
  },
};

function brass(seconds: number): Hit {
  const wash = dying(seconds, 0.35, noise(4), highPass(5500));
  return layered(hat(1.41, seconds), wash);
}

const rendered = new Map<string, Float32Array>();

export function kitSample(
  kit: KitName,
  letter: Stroke,
  rate: number,
): Float32Array {
  const key = `${kit} ${letter} ${rate}`;
  if (!rendered.has(key)) {
    const { generator, seconds } = RECIPES[kit][letter]();
    const samples = new Float32Array(Math.round(seconds * rate));
    run(generator, samples, rate);
    rendered.set(key, finish(samples, rate, PEAKS[letter]));
  }
  return rendered.get(key)!;
}
