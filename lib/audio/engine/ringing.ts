import {
  addTo,
  BLOCK_FRAMES,
  firstFrames,
  type Generator,
} from "../dsp/generator.ts";

/** A sound with an end. */
export interface Hit {
  generator: Generator;
  seconds: number;
}

interface Sounding extends Hit {
  level: number;
  played: number;
}

/** The notes of one instrument that are still sounding. */
export class Ringing {
  readonly #voices: number;
  readonly #scratch = new Float32Array(BLOCK_FRAMES);
  #waiting: (() => Sounding)[] = [];
  #sounding: Sounding[] = [];

  /** Past `voices` notes at once, a new one cuts off the oldest. */
  constructor(voices: number) {
    this.#voices = voices;
  }

  /**
   * Starts a note with the next block. It is made only then, so that it sees
   * every property as it stands at that very sample.
   */
  strike(make: () => Hit, level: () => number): void {
    this.#waiting.push(() => ({ ...make(), level: level(), played: 0 }));
    if (this.#waiting.length > this.#voices) this.#waiting.shift();
  }

  sound(block: Float32Array, rate: number): void {
    if (this.#waiting.length > 0) {
      const struck = this.#waiting.splice(0).map((start) => start());
      this.#sounding = [...this.#sounding, ...struck].slice(-this.#voices);
    }
    block.fill(0);
    this.#sounding = this.#sounding.filter((note) => {
      const left = Math.round(note.seconds * rate) - note.played;
      const part = firstFrames(this.#scratch, Math.min(block.length, left));
      note.generator(part, rate);
      addTo(block, part, note.level);
      note.played += part.length;
      return left > block.length;
    });
  }
}
