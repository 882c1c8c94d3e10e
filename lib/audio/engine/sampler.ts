import { checkNumber, checkSampleRate, quote } from "../checks.ts";
import { encodeWav } from "../dsp/wav.ts";
import { type Graph, LONGEST_RENDER_SECONDS } from "./graph.ts";
import { type Input, LARGEST, type Property, SHARE } from "./property.ts";
import { type Source, tame, Voice } from "./source.ts";
import type { Playable } from "./unit.ts";

/** The level between two samples. Past the end is silence. */
export function sampleAt(samples: Float32Array, position: number): number {
  const whole = Math.floor(position);
  const before = whole < samples.length ? samples[whole] : 0;
  const after = whole + 1 < samples.length ? samples[whole + 1] : 0;
  return before + (after - before) * (position - whole);
}

export interface Sampler {
  /** The speed of playback. Below 0 it plays backwards. */
  get pitch(): Property<this>;
  set pitch(value: Input);
  /** Where playback starts, as a share of the length. */
  get start(): Property<this>;
  set start(value: Input);
  /** Where playback ends, as a share of the length. */
  get end(): Property<this>;
  set end(value: Input);
}

/** Plays mono samples, given or recorded. A new note cuts off the last. */
export class Sampler extends Voice<number> {
  readonly note: Playable<this, number> = this.playable((pitch, amp = 1) => {
    if (pitch !== undefined) this.pitch = pitch;
    this.strike(amp);
  });

  loops = false;
  /** A second speed for each sample of the block, set by a drum machine. */
  sharedPitch?: Float32Array;

  readonly #pitch = this.define("pitch", 1, { min: -64, max: 64 });
  readonly #start = this.define("start", 0, SHARE);
  readonly #end = this.define("end", 1, SHARE);
  #samples: Float32Array = new Float32Array(0);
  #samplesRate = this.graph.sampleRate;
  #state: "silent" | "struck" | "playing" = "silent";
  #position = 0;
  #level = 1;
  #speed = 1;

  constructor(graph: Graph) {
    super(graph, 1);
  }

  get buffer(): Float32Array {
    return this.#samples;
  }

  set buffer(samples: Float32Array) {
    if (!(samples instanceof Float32Array)) {
      throw new TypeError(
        `A Sampler's buffer must be a Float32Array, not ${quote(samples)}.`,
      );
    }
    this.#samples = samples;
  }

  /** The rate at which `buffer` was recorded. The engine's by default. */
  get sampleRate(): number {
    return this.#samplesRate;
  }

  set sampleRate(rate: number) {
    this.#samplesRate = checkSampleRate(rate);
  }

  /** Starts a note. `speed` multiplies `pitch` for this note alone. */
  strike(amp: number, speed = 1): void {
    this.#level = checkNumber("amp", amp, 0, LARGEST);
    this.#speed = speed;
    this.#state = "struck";
  }

  /** Fills a new buffer with the next `time` of a source. */
  record(source: Source, time: number): this {
    const { taps, sampleRate } = this.graph;
    const length = this.graph.toFrames(checkNumber("time", time, 0));
    checkNumber("seconds", length / sampleRate, 0, LONGEST_RENDER_SECONDS);
    const samples = this.#samples = new Float32Array(Math.round(length));
    this.#samplesRate = sampleRate;
    let at = 0;
    taps.add(function tap(frames) {
      const { left, right } = source.advance(frames);
      for (let i = 0; i < frames && at < samples.length; i++) {
        samples[at++] = (left[i] + right[i]) / 2;
      }
      if (at === samples.length) taps.delete(tap);
    });
    return this;
  }

  /** The buffer as the bytes of a WAV file. */
  download(): Uint8Array<ArrayBuffer> {
    return encodeWav([this.#samples], this.#samplesRate);
  }

  protected sound(block: Float32Array, rate: number): void {
    block.fill(0);
    const samples = this.#samples;
    for (let i = 0; i < block.length && this.#state !== "silent"; i++) {
      const first = this.#start[i] * samples.length;
      const end = this.#end[i] * samples.length;
      const pitch = this.#pitch[i] * this.#speed * (this.sharedPitch?.[i] ?? 1);
      const step = pitch * this.#samplesRate / rate;
      const hasRunOut = this.#position < first || this.#position >= end;
      if (this.#state === "struck" || hasRunOut) {
        const plays = (this.#state === "struck" || this.loops) && end > first;
        this.#state = plays ? "playing" : "silent";
        if (!plays) return;
        this.#position = step < 0 ? Math.max(first, end - 1) : first;
      }
      block[i] = tame(sampleAt(samples, this.#position) * this.#level);
      this.#position += step;
    }
  }
}
