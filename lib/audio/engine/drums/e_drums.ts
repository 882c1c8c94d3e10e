/** A drum machine that synthesizes each hit as it is struck. */
import { checkNumber } from "../../checks.ts";
import type { Stroke } from "../../drum_settings.ts";
import { drawSeed } from "../../dsp/random.ts";
import { DrumMachine } from "./drum_machine.ts";
import { hat, kick, snare } from "./drum_sounds.ts";
import type { Graph } from "../graph.ts";
import { type Input, LARGEST, type Property, SHARE } from "../property.ts";
import { type Hit, Ringing } from "../ringing.ts";
import { Voice } from "../source.ts";
import type { Playable } from "../unit.ts";

const LONGEST_DECAY_SECONDS = 4;

export interface Drum {
  get pitch(): Property<this>;
  set pitch(value: Input);
  get decay(): Property<this>;
  set decay(value: Input);
}

export abstract class Drum extends Voice<number> {
  readonly note: Playable<this, number> = this.playable((pitch, amp = 1) => {
    checkNumber("amp", amp, 0, LARGEST);
    if (pitch !== undefined) this.pitch = pitch;
    this.ringing.strike(() => this.hit(), () => amp);
  });

  protected readonly ringing: Ringing;

  constructor(graph: Graph, voices: number) {
    super(graph, 0.5);
    this.ringing = new Ringing(voices);
  }

  protected abstract hit(): Hit;

  protected sound(block: Float32Array, rate: number): void {
    this.ringing.sound(block, rate);
  }
}

export interface Kick {
  /** The level of the click. */
  get tone(): Property<this>;
  set tone(value: Input);
}

export class Kick extends Drum {
  readonly #pitch = this.define("pitch", 50, { min: 20, max: 500 });
  readonly #decay = this.define("decay", 0.15, SHARE);
  readonly #tone = this.define("tone", 0.3, SHARE);

  /** Strikes it at `hertz`, and leaves its `pitch` as it is. */
  strikeAt(hertz: number, amp: number): void {
    this.ringing.strike(() => this.hit(hertz), () => amp);
  }

  protected hit(hertz: number = this.#pitch[0]): Hit {
    const knob = this.#decay[0];
    // Fitted to a real TR-808, whose kick falls by 40 dB in 0.07, 1 and 2.35 s
    // with its decay knob at 0, 0.5 and 1.
    const to40Decibels = 0.07 + 1.44 * knob + 0.84 * knob ** 2;
    return kick(hertz, to40Decibels * 1.5, this.#tone[0]);
  }
}

export interface Snare {
  /** The level of the noise. */
  get snappy(): Property<this>;
  set snappy(value: Input);
}

export class Snare extends Drum {
  readonly #pitch = this.define("pitch", 172, { min: 50, max: 1000 });
  readonly #decay = this.defineTime("decay", 0.25, LONGEST_DECAY_SECONDS);
  readonly #snappy = this.define("snappy", 0.5, { min: 0, max: 2 });

  protected hit(): Hit {
    const seconds = this.#decay[0] / this.graph.sampleRate;
    const seed = drawSeed(this.graph.random);
    return snare(this.#pitch[0], seconds, this.#snappy[0], seed);
  }
}

export interface Hat {
  get openDecay(): Property<this>;
  set openDecay(value: Input);
}

export class Hat extends Drum {
  readonly #pitch = this.define("pitch", 1, { min: 0.25, max: 4 });
  readonly #decay = this.defineTime("decay", 0.113, LONGEST_DECAY_SECONDS);
  readonly #open = this.defineTime("openDecay", 0.68, LONGEST_DECAY_SECONDS);

  /** Strikes it open. `note` strikes it closed. */
  open(amp = 1): this {
    this.ringing.strike(() => this.hit(this.#open), () => amp);
    return this;
  }

  protected hit(decay: Float32Array = this.#decay): Hit {
    return hat(this.#pitch[0], decay[0] / this.graph.sampleRate);
  }
}

export class EDrums extends DrumMachine {
  readonly kick: Kick = new Kick(this.graph, 4).connect(this);
  readonly snare: Snare = new Snare(this.graph, 4).connect(this);
  // One voice, so that a closed hat cuts off an open one.
  readonly hat: Hat = new Hat(this.graph, 1).connect(this);

  protected strike(letter: Stroke, amp: number): void {
    if (letter === "-") this.hat.open(amp);
    else this.drumOf(letter).note(undefined, amp);
  }

  protected strikeAt(hertz: number, amp: number): void {
    this.kick.strikeAt(hertz, amp);
  }
}
