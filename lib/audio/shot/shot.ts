/**
 * The gunshot. A real muzzle blast is over in a few milliseconds and sounds
 * like a click, so it is layered with a crack, a body, the first reflections, a
 * tail and the signature of its class.
 */
import { checkNumber, checkSampleRate } from "../checks.ts";
import { chain, during, type Generator, mix, run } from "../dsp/generator.ts";
import { between, drawSeed, seededRandom } from "../dsp/random.ts";
import {
  CONSTANTS_PER_60_DB,
  darken,
  decay,
  finish,
  gain,
  highPass,
  lowPass,
  rise,
  saturate,
} from "../dsp/shapers.ts";
import { type Character, CHARACTERS, type Charge } from "./classes.ts";
import type { Shot } from "./settings.ts";
import { friedlander, glide, noise, TAU, tone } from "../dsp/waves.ts";

export interface ShotOptions {
  /** 48,000 by default. */
  sampleRate?: number;
  /** Picks one of the shots that `var` allows. 0 by default. */
  seed?: number;
}

/**
 * One firing of a shot: its randomly varied settings, and the peak it must
 * have.
 */
export interface Firing extends Charge {
  rate: number;
  peak: number;
}

/** The peak of a shot at full volume: -6 dBFS. */
const LOUDEST = 0.5;

/** Nearby walls: when each answers, in seconds, and how loudly. */
const REFLECTIONS = [[0.007, 0.4], [0.019, 0.25], [0.034, 0.15]];

/** The time constant of the body's fall from the octave above. */
const GLIDE_SECONDS = 0.005;

/**
 * A short thump that plays even with `body` at 0, so that `pitch` is still
 * heard. It is no longer than the shortest tail.
 */
const LEAST_THUMP = { seconds: 0.0145, level: 0.22 };

/** Draws one firing of a checked shot, varied at random by its knob `var`. */
export function drawFiring(
  shot: Shot,
  { sampleRate = 48_000, seed = 0 }: ShotOptions = {},
): Firing {
  checkNumber("seed", seed);
  const spread = shot.var / 100;
  const random = seededRandom(spread > 0 ? seed : 0);
  const semitones = between(random, -3, 3) * spread;
  const stretch = between(random, -0.2, 0.2) * spread;
  const decibels = between(random, -3, 0) * spread;
  return {
    crack: taper(shot.crack, 2.5),
    body: taper(shot.body, 5),
    tail: shot.tail / 1000 * (1 + stretch),
    pitch: shot.pitch * 2 ** (semitones / 12),
    peak: LOUDEST * (shot.vol / 100) ** 2 * 10 ** (decibels / 20),
    rate: checkSampleRate(sampleRate),
    random,
  };
}

/** Renders a checked shot, without its effects. */
export function synthesizeShot(
  shot: Shot,
  firing: Firing,
): Float32Array<ArrayBuffer> {
  const character = CHARACTERS[shot.class ?? "pistol"];
  const boom = mix(body(character, firing), tail(character, firing));
  const sound = chain(
    mix(
      muzzle(character, firing),
      character.muffle ? chain(boom, lowPass(character.muffle)) : boom,
      ...character.signature(firing),
    ),
    saturate(1.5),
    highPass(25),
  );
  const seconds = Math.max(
    firing.tail * 1.1,
    character.bodySeconds * 8,
    character.signatureSeconds,
  );
  const samples = new Float32Array(Math.round(seconds * firing.rate));
  return finish(run(sound, samples, firing.rate), firing.rate, firing.peak);
}

/** Turns a knob into a level, so that equal turns sound like equal steps. */
function taper(knob: number, curve: number): number {
  return (curve ** (knob / 100) - 1) / (curve - 1);
}

/** The blast and its crack, heard directly and then off the walls. */
function muzzle(character: Character, { crack, random }: Charge): Generator {
  const [seconds, level] = character.blast;
  const seed = drawSeed(random);
  const arrival = (start: number, ...path: Generator[]) =>
    during(
      start,
      character.crackSeconds * 8,
      mix(
        // The blast's edge is rounded, so that the treble is the crack's alone.
        during(
          0,
          seconds * 12,
          friedlander(seconds),
          lowPass(0.9 / seconds),
          gain(level),
        ),
        chain(
          noise(seed),
          highPass(2000),
          decay(character.crackSeconds, crack * 1.35),
        ),
      ),
      ...path,
    );
  const reflections = REFLECTIONS.map(([start, loudness]) =>
    arrival(start, lowPass(3000), gain(loudness))
  );
  return during(0, 0.08, mix(arrival(0), ...reflections));
}

/**
 * The low thump. Noise is mixed in, because a pure sine sounds like a kick drum
 * and cannot be heard on small speakers.
 */
function body(character: Character, charge: Charge): Generator {
  const { bodySeconds, bodyNoise } = character;
  const { body, pitch, random } = charge;
  const thump = (seconds: number, level: number) =>
    chain(glide(pitch * 2, pitch, GLIDE_SECONDS), decay(seconds, level));
  return during(
    0,
    bodySeconds * 8,
    mix(
      thump(bodySeconds, body * 0.8),
      thump(Math.min(bodySeconds, LEAST_THUMP.seconds), LEAST_THUMP.level),
      chain(
        noise(drawSeed(random)),
        lowPass(900),
        lowPass(1200),
        decay(bodySeconds * 0.7, body * bodyNoise * 3.6),
      ),
    ),
    rise(0.002),
  );
}

/** The room: noise that dulls as it dies, and a hum at the body's pitch. */
function tail(character: Character, charge: Charge): Generator {
  const [level, from, to] = character.tail;
  const { tail, pitch, random } = charge;
  // The hum starts at the phase where the body's glide ends, so that the two
  // tones never cancel each other.
  const hum = tone(pitch, TAU * pitch * GLIDE_SECONDS);
  return chain(
    mix(
      chain(noise(drawSeed(random)), darken(from, to, tail), highPass(250)),
      chain(hum, gain(0.2)),
    ),
    rise(0.01),
    decay(tail / CONSTANTS_PER_60_DB, level * 1.6),
  );
}
