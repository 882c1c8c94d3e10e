import { quote } from "../checks.ts";
import type { Generator } from "../dsp/generator.ts";
import { Unit } from "./unit.ts";

export abstract class Effect extends Unit {
  /** What `fx.remove` knows it by. */
  abstract readonly name: string;
  /** Makes the generator for one channel, 0 or 1, with a memory of its own. */
  abstract open(channel: number): Generator;
}

interface Slot {
  effect: Effect;
  left: Generator;
  right: Generator;
}

/** The effects that a source passes through, in order. */
export class EffectChain<Parent> {
  readonly #parent: Parent;
  #slots: Slot[] = [];

  constructor(parent: Parent) {
    this.#parent = parent;
  }

  get length(): number {
    return this.#slots.length;
  }

  *[Symbol.iterator](): Iterator<Effect> {
    for (const { effect } of this.#slots) yield effect;
  }

  add(...effects: Effect[]): Parent {
    this.#slots.push(...effects.map((effect) => {
      if (!(effect instanceof Effect)) {
        throw new TypeError(`fx.add takes effects, not ${quote(effect)}.`);
      }
      return { effect, left: effect.open(0), right: effect.open(1) };
    }));
    return this.#parent;
  }

  /** Removes an effect given as itself, its position or its name; or all. */
  remove(which?: Effect | number | string): Parent {
    this.#slots = this.#slots.filter(({ effect }, index) =>
      which !== undefined && ![effect, index, effect.name].includes(which)
    );
    return this.#parent;
  }

  process(left: Float32Array, right: Float32Array, rate: number): void {
    for (const slot of this.#slots) {
      slot.effect.advance(left.length);
      slot.left(left, rate);
      slot.right(right, rate);
    }
  }
}
