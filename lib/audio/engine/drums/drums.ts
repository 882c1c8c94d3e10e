import { checkChoice } from "../../checks.ts";
import { type KitName, KITS, type Stroke } from "../../drum_settings.ts";
import { DrumMachine } from "./drum_machine.ts";
import type { Graph } from "../graph.ts";
import { KICK_HERTZ, kitSample } from "./kits.ts";
import type { Input, Property } from "../property.ts";
import { Sampler } from "../sampler.ts";

export interface Drums {
  /** The speed of all three samplers, on top of their own. */
  get pitch(): Property<this>;
  set pitch(value: Input);
}

/** A drum machine that plays a kit of samples. */
export class Drums extends DrumMachine {
  readonly kick: Sampler = new Sampler(this.graph).connect(this);
  readonly snare: Sampler = new Sampler(this.graph).connect(this);
  readonly hat: Sampler = new Sampler(this.graph).connect(this);
  readonly #pitch = this.define("pitch", 1, { min: -16, max: 16 });
  #kit!: KitName;

  constructor(graph: Graph, kit: unknown = "electronic") {
    super(graph);
    this.kit = kit as KitName;
  }

  get kit(): KitName {
    return this.#kit;
  }

  set kit(name: KitName) {
    this.#kit = checkChoice("kit", name, KITS);
    for (const letter of ["x", "o", "*"] as const) this.#load(letter);
  }

  protected strike(letter: Stroke, amp: number): void {
    // The closed and the open hat share one sampler, so that each cuts off the
    // other. Load the sample that this stroke needs.
    if (letter === "*" || letter === "-") this.#load(letter);
    this.drumOf(letter).note(undefined, amp);
  }

  protected strikeAt(hertz: number, amp: number): void {
    this.kick.strike(amp, hertz / KICK_HERTZ[this.#kit]);
  }

  #load(letter: Stroke): void {
    const drum = this.drumOf(letter);
    drum.buffer = kitSample(this.#kit, letter, this.graph.sampleRate);
    drum.sharedPitch = this.#pitch;
  }
}
