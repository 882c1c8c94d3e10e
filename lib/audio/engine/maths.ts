/** Arithmetic on every sample. What has no answer, such as 1 / 0, is 0. */
import type { Graph } from "./graph.ts";
import type { Input, Property } from "./property.ts";
import { Source, tame } from "./source.ts";

type Operator = (a: number, b: number) => number;

export const OPERATORS = {
  add: (a, b) => a + b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
} satisfies Record<string, Operator>;

export interface Operation {
  get 0(): Property<this>;
  set 0(value: Input);
  get 1(): Property<this>;
  set 1(value: Input);
}

/** Folds two or more operands from left to right. */
export class Operation extends Source {
  readonly #operator: Operator;
  readonly #operands: Float32Array[];

  /** An operand that is not given is `neutral`. */
  constructor(
    graph: Graph,
    operator: Operator,
    count: number,
    neutral: number,
  ) {
    super(graph, 1);
    this.#operator = operator;
    this.#operands = Array.from(
      { length: Math.max(2, count) },
      (_, index) => this.define(String(index), neutral),
    );
  }

  protected generate(left: Float32Array, right: Float32Array): void {
    const operands = this.#operands;
    for (let i = 0; i < left.length; i++) {
      let result = operands[0][i];
      for (let next = 1; next < operands.length; next++) {
        result = this.#operator(result, operands[next][i]);
      }
      left[i] = right[i] = tame(result);
    }
  }
}

export interface Abs {
  get 0(): Property<this>;
  set 0(value: Input);
}

export class Abs extends Source {
  readonly #input = this.define("0", 0);

  protected generate(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < left.length; i++) {
      left[i] = right[i] = Math.abs(this.#input[i]);
    }
  }
}

export interface Clamp {
  get input(): Property<this>;
  set input(value: Input);
  get min(): Property<this>;
  set min(value: Input);
  get max(): Property<this>;
  set max(value: Input);
}

export class Clamp extends Source {
  readonly #input = this.define("input", 0);
  readonly #min = this.define("min", 0);
  readonly #max = this.define("max", 1);

  protected generate(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < left.length; i++) {
      const raised = Math.max(this.#input[i], this.#min[i]);
      left[i] = right[i] = Math.min(raised, this.#max[i]);
    }
  }
}
