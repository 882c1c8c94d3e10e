/** What sets one class of shot apart from another, beyond its knobs. */
import { during, type Generator, mix } from "../dsp/generator.ts";
import { between, drawSeed, type Random } from "../dsp/random.ts";
import { bandPass, decay, gain, lowPass, rise } from "../dsp/shapers.ts";
import type { ShotClass } from "./settings.ts";
import { friedlander, glide, noise, tone } from "../dsp/waves.ts";

/**
 * The settings of one firing, after the random variation of the knob `var`, as
 * levels, seconds and hertz.
 */
export interface Charge {
  crack: number;
  body: number;
  tail: number;
  pitch: number;
  random: Random;
}

export interface Character {
  /** How long the pressure wave pushes, in seconds, and how hard. */
  blast: [seconds: number, level: number];
  /** The time constant of the crack, in seconds. */
  crackSeconds: number;
  /** The time constant of the body, in seconds. */
  bodySeconds: number;
  /** The noise in the body, against its sine. */
  bodyNoise: number;
  /** The level of the tail, and the low-pass it starts and ends with. */
  tail: [level: number, fromHertz: number, toHertz: number];
  /** A low-pass over the body and the tail. */
  muffle?: number;
  /** How long the class's own sounds (`signature`) last, in seconds. */
  signatureSeconds: number;
  signature(charge: Charge): Generator[];
}

const GUN = {
  crackSeconds: 0.004,
  bodySeconds: 0.025,
  bodyNoise: 1,
  signatureSeconds: 0,
};

export const CHARACTERS: Record<ShotClass, Character> = {
  pistol: {
    ...GUN,
    blast: [0.0005, 1],
    tail: [0.16, 4000, 600],
    signature: () => [tick(0.042, 3400, 0.06)],
  },
  revolver: {
    ...GUN,
    blast: [0.0006, 0.45],
    tail: [0.19, 3600, 500],
    // Gas escapes at the cylinder first; the muzzle follows 0.3 ms later.
    signature:
      () => [during(0.0003, 0.008, friedlander(0.0006), lowPass(1500))],
  },
  rifle: {
    ...GUN,
    blast: [0.0007, 1],
    crackSeconds: 0.005,
    tail: [0.17, 6500, 800],
    signatureSeconds: 0.3,
    // An echo from a far hillside. It is quieter the shorter the tail is.
    signature: (
      { random, tail },
    ) => [burst(random, 0.15, 900, 0.012, 1.7 * Math.exp(-1 / tail))],
  },
  shotgun: {
    ...GUN,
    blast: [0.001, 1],
    bodySeconds: 0.05,
    bodyNoise: 1.7,
    tail: [0.2, 2800, 400],
    signatureSeconds: 0.56,
    // The pump: back, then forward.
    signature: ({ random }) => [
      burst(random, 0.35, 1700, 0.009, 0.3),
      tick(0.362, 2300, 0.12),
      burst(random, 0.48, 2400, 0.007, 0.3),
      tick(0.488, 3100, 0.15),
    ],
  },
  suppressed: {
    ...GUN,
    blast: [0.001, 0.6],
    tail: [0.12, 2500, 600],
    muffle: 2000,
    signature: ({ random }) => [
      tick(0.012, 2600, 0.45),
      burst(random, 0.012, 3000, 0.003, 0.25),
      tick(0.04, 4100, 0.35),
    ],
  },
  pencil: {
    blast: [0.00012, 0.7],
    crackSeconds: 0.0016,
    bodySeconds: 0.008,
    bodyNoise: 0.5,
    tail: [0.035, 5000, 1500],
    signatureSeconds: 0.32,
    signature: (charge) => [...splinters(charge), ...clatter(charge)],
  },
  ice: {
    blast: [0.0002, 0.6],
    crackSeconds: 0.0025,
    bodySeconds: 0.06,
    bodyNoise: 0.3,
    tail: [0.03, 7000, 1200],
    signatureSeconds: 0.1,
    signature: (charge) => [...chirps(charge), ...crackle(charge)],
  },
};

/** A part of the mechanism, ringing for about 3 ms. */
function tick(start: number, hertz: number, level: number): Generator {
  const metal = mix(tone(hertz), tone(hertz * 1.47));
  return during(start, 0.007, metal, decay(0.001, level / 2));
}

/** A puff of noise around `hertz`. */
function burst(
  random: Random,
  start: number,
  hertz: number,
  seconds: number,
  level: number,
): Generator {
  return during(
    start,
    seconds * 8,
    noise(drawSeed(random)),
    bandPass(hertz, 1),
    decay(seconds, level),
  );
}

/** A struck stick, whose overtones are those of a free bar. */
function knock(start: number, hertz: number, level: number): Generator {
  const modes = [1, 2.756, 5.404].map((ratio, index) =>
    during(0, 0.04, tone(hertz * ratio), decay(0.005 / (index + 1)))
  );
  return during(start, 0.04, mix(...modes), lowPass(7000), gain(level / 2));
}

/** The fibres of the wood, which give way one after another. */
function splinters({ crack, pitch, random }: Charge): Generator[] {
  return [0, 0.004, 0.011, 0.017, 0.028].flatMap((time, index) => {
    const start = time * between(random, 0.8, 1.2);
    const level = 0.62 ** index;
    return [
      knock(start, pitch * between(random, 4.2, 5.4), level * 0.6),
      burst(random, start, 3800, 0.0012, level * (0.2 + crack)),
    ];
  });
}

/** A broken half, bouncing on the desk. */
function clatter({ pitch, random }: Charge): Generator[] {
  const landing = between(random, 0.13, 0.16);
  return [0, 0.062, 0.1].map((after, index) =>
    knock(landing + after, pitch * 6.2, 0.1 * 0.55 ** index)
  );
}

/** Ice carries high notes faster than low ones, so a crack arrives as a fall. */
function chirps({ pitch, tail, random }: Charge): Generator[] {
  return [0, 0.09, 0.22].map((share, index) =>
    during(
      0.002 + tail * share * between(random, 0.8, 1.2),
      tail * 0.7,
      glide(between(random, 2600, 3800), pitch * 3, 0.03 + 0.02 * index),
      rise(0.003),
      decay(tail / 13, 0.26 * 0.5 ** index),
    )
  );
}

/** Small fractures that run ahead, thinning as they go. */
function crackle({ crack, tail, random }: Charge): Generator[] {
  return Array.from({ length: 14 }, () => {
    const distance = random() ** 2;
    const level = (0.25 + crack) * 0.04 ** distance;
    const hertz = between(random, 2500, 7000);
    return burst(random, 0.008 + distance * tail * 0.55, hertz, 0.001, level);
  });
}
