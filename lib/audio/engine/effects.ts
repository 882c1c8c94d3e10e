/** The effects as units: their properties, defaults and limits. */
import { delay, distortion, stutter } from "../dsp/effect_kernels.ts";
import type { Generator } from "../dsp/generator.ts";
import { drawSeed } from "../dsp/random.ts";
import { reverb } from "../dsp/reverb.ts";
import { Effect } from "./effect_chain.ts";
import { type Input, type Property, SHARE } from "./property.ts";
import type { Unit } from "./unit.ts";

const SPEED = { min: 0.01, max: 16 };
const LONGEST_SECONDS = 4;

/** The levels of an effect's own sound and of the sound that went in. */
interface Blend extends Unit {
  get wet(): Property<this>;
  set wet(value: Input);
  get dry(): Property<this>;
  set dry(value: Input);
}

export interface Delay extends Blend {
  get time(): Property<this>;
  set time(value: Input);
  get feedback(): Property<this>;
  set feedback(value: Input);
}

export class Delay extends Effect {
  readonly name = "Delay";
  readonly #controls = {
    time: this.defineTime("time", 0.5, LONGEST_SECONDS),
    feedback: this.define("feedback", 0.5, { min: -0.95, max: 0.95 }),
    wet: this.define("wet", 1, SHARE),
    dry: this.define("dry", 1, SHARE),
  };

  open(): Generator {
    return delay(this.#controls, LONGEST_SECONDS * this.graph.sampleRate);
  }
}

export interface Distortion {
  get amount(): Property<this>;
  set amount(value: Input);
}

export class Distortion extends Effect {
  readonly name = "Distortion";
  readonly #controls = { amount: this.define("amount", 50, { min: 2 }) };

  open(): Generator {
    return distortion(this.#controls);
  }
}

export interface Schizo extends Blend {
  get chance(): Property<this>;
  set chance(value: Input);
  get rate(): Property<this>;
  set rate(value: Input);
  get length(): Property<this>;
  set length(value: Input);
  get reverseChance(): Property<this>;
  set reverseChance(value: Input);
  get pitchChance(): Property<this>;
  set pitchChance(value: Input);
  get pitchMin(): Property<this>;
  set pitchMin(value: Input);
  get pitchMax(): Property<this>;
  set pitchMax(value: Input);
}

export class Schizo extends Effect {
  readonly name = "Schizo";
  readonly #seed = drawSeed(this.graph.random);
  readonly #controls = {
    chance: this.define("chance", 0.25, SHARE),
    rate: this.defineTime("rate", 0.25, LONGEST_SECONDS),
    length: this.defineTime("length", 0.5, LONGEST_SECONDS),
    reverseChance: this.define("reverseChance", 0.5, SHARE),
    pitchChance: this.define("pitchChance", 0.5, SHARE),
    pitchMin: this.define("pitchMin", 0.25, SPEED),
    pitchMax: this.define("pitchMax", 2, SPEED),
    wet: this.define("wet", 1, SHARE),
    dry: this.define("dry", 0, SHARE),
  };

  open(): Generator {
    const longest = LONGEST_SECONDS * this.graph.sampleRate;
    return stutter(this.#controls, longest, this.#seed);
  }
}

export interface Reverb extends Blend {
  get roomSize(): Property<this>;
  set roomSize(value: Input);
  get damping(): Property<this>;
  set damping(value: Input);
}

export class Reverb extends Effect {
  readonly name = "Reverb";
  readonly #controls = {
    roomSize: this.define("roomSize", 0.5, SHARE),
    damping: this.define("damping", 0.5, SHARE),
    wet: this.define("wet", 0.5, SHARE),
    dry: this.define("dry", 1, SHARE),
  };

  open(channel: number): Generator {
    return reverb(this.#controls, this.graph.sampleRate, channel);
  }
}
