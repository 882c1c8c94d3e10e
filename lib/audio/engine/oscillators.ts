import type { Generator } from "../dsp/generator.ts";
import { drawSeed } from "../dsp/random.ts";
import { noise, TAU } from "../dsp/waves.ts";
import type { Graph } from "./graph.ts";
import { type Pitch, toHertz } from "./notes.ts";
import type { Input, Property } from "./property.ts";
import { Source, Voice } from "./source.ts";
import type { Playable } from "./unit.ts";

const DEFAULT_AMP = 0.25;

/** A level at `phase`, from 0 to 1, which moves by `step` each sample. */
type Shape = (phase: number, step: number, width: number) => number;

/** Spreads a jump at phase 0 over two samples, which removes most aliasing. */
function soften(phase: number, step: number): number {
  if (phase < step) return -((1 - phase / step) ** 2);
  if (phase > 1 - step) return (1 + (phase - 1) / step) ** 2;
  return 0;
}

export const SHAPES = {
  sine: (phase) => Math.sin(TAU * phase),
  triangle: (phase) => 4 * Math.abs((phase + 0.75) % 1 - 0.5) - 1,
  saw: (phase, step) => 2 * phase - 1 - soften(phase, step),
  pulse: (phase, step, width) =>
    (phase < width ? 1 : -1) + soften(phase, step) -
    soften((phase + 1 - width) % 1, step),
} satisfies Record<string, Shape>;

export interface Oscillator {
  get frequency(): Property<this>;
  set frequency(value: Input);
}

export class Oscillator extends Voice<Pitch> {
  readonly note: Playable<this, Pitch> = this.playable((pitch, amp) => {
    if (pitch !== undefined) this.frequency = toHertz(pitch);
    if (amp !== undefined) this.amp = amp;
  });

  /** The share of each cycle that a pulse is high. */
  protected width?: Float32Array;
  readonly #frequency: Float32Array;
  readonly #shape: Shape;
  #phase = 0;

  constructor(graph: Graph, shape: Shape) {
    super(graph, DEFAULT_AMP);
    const max = graph.sampleRate / 2;
    this.#frequency = this.define("frequency", 440, { min: -max, max });
    this.#shape = shape;
  }

  protected sound(block: Float32Array, rate: number): void {
    let phase = this.#phase;
    for (let i = 0; i < block.length; i++) {
      const step = this.#frequency[i] / rate;
      block[i] = this.#shape(phase, Math.abs(step), this.width?.[i] ?? 0.5);
      phase += step;
      phase -= Math.floor(phase);
    }
    this.#phase = phase;
  }
}

export interface PWM {
  get pulsewidth(): Property<this>;
  set pulsewidth(value: Input);
}

export class PWM extends Oscillator {
  constructor(graph: Graph) {
    super(graph, SHAPES.pulse);
    this.width = this.define("pulsewidth", 0.5, { min: 0.01, max: 0.99 });
  }
}

export class Noise extends Source {
  readonly #noise: Generator = noise(drawSeed(this.graph.random));

  constructor(graph: Graph) {
    super(graph, DEFAULT_AMP);
  }

  protected generate(left: Float32Array, right: Float32Array): void {
    this.#noise(left, this.graph.sampleRate);
    right.set(left);
  }
}
