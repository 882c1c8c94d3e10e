import { checkNumber, clamp } from "../checks.ts";
import { programOf } from "../instruments.ts";
import { finish, peakOf } from "../dsp/shapers.ts";
import type { SoundBank } from "../sound_bank.ts";
import type { Graph } from "./graph.ts";
import { hertzToKey, keyToHertz, type Pitch, toHertz } from "./notes.ts";
import { type Input, LARGEST, type Property } from "./property.ts";
import { type Hit, Ringing } from "./ringing.ts";
import { sampleAt } from "./sampler.ts";
import { Voice } from "./source.ts";
import type { Playable } from "./unit.ts";

const HELD_SECONDS = 1;
const VOICES = 32;

/** Banks are mastered low, so each instrument's middle C is raised to this. */
const MIDDLE_C_PEAK = 0.35;

/** The notes of a bank, each rendered once and shared by every SoundFont. */
export class InstrumentCache {
  readonly #bank: SoundBank;
  readonly #rate: number;
  readonly #instruments = new Map<number, (key: number) => Float32Array>();

  constructor(bank: SoundBank, rate: number) {
    this.#bank = bank;
    this.#rate = rate;
  }

  note(program: number, key: number): Float32Array {
    if (!this.#instruments.has(program)) {
      this.#instruments.set(program, this.#open(program));
    }
    return this.#instruments.get(program)!(key);
  }

  #open(program: number): (key: number) => Float32Array {
    const render = (key: number) =>
      this.#bank.renderNote(program, key, HELD_SECONDS);
    const gain = MIDDLE_C_PEAK / (peakOf(render(60)) || MIDDLE_C_PEAK);
    const notes: Float32Array[] = [];
    return (key) => {
      if (notes[key]) return notes[key];
      const samples = render(key);
      return notes[key] = finish(samples, this.#rate, peakOf(samples) * gain);
    };
  }
}

export interface SoundFont {
  /** A plain multiplier for the notes that start from now on. */
  get loudness(): Property<this>;
  set loudness(value: Input);
}

/** A General MIDI instrument. A list of pitches is a chord. */
export class SoundFont extends Voice<Pitch | Pitch[]> {
  readonly note: Playable<this, Pitch | Pitch[]> = this.playable(
    (pitches = 0, loudness) => {
      if (loudness !== undefined) checkNumber("loudness", loudness, 0, LARGEST);
      const cache = this.#cache();
      for (const hertz of [pitches].flat().map(toHertz)) {
        const level = () => loudness ?? this.#loudness[0];
        this.#ringing.strike(() => this.#hit(cache, hertz), level);
      }
    },
  );

  readonly #loudness = this.define("loudness", 1, { min: 0 });
  readonly #ringing = new Ringing(VOICES);
  readonly #program: number;
  readonly #cache: () => InstrumentCache;

  constructor(graph: Graph, name: unknown, cache: () => InstrumentCache) {
    super(graph, 1);
    this.#program = programOf(name);
    this.#cache = cache;
  }

  protected sound(block: Float32Array, rate: number): void {
    this.#ringing.sound(block, rate);
  }

  /** Plays the nearest key, sped up or slowed to the exact pitch. */
  #hit(cache: InstrumentCache, hertz: number): Hit {
    const key = clamp(Math.round(hertzToKey(hertz)), 0, 127);
    const samples = cache.note(this.#program, key);
    const speed = clamp(hertz / keyToHertz(key), 0.5, 2);
    let played = 0;
    return {
      seconds: samples.length / speed / this.graph.sampleRate,
      generator(block) {
        for (let i = 0; i < block.length; i++) {
          block[i] = sampleAt(samples, played++ * speed);
        }
      },
    };
  }
}
