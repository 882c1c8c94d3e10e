import { checkNumber, checkObject, quote, warnOfUnknown } from "../checks.ts";
import type { Graph } from "./graph.ts";
import { Pattern, type Steps } from "./pattern.ts";

/** Something a sequence sets or calls at each step. */
export interface Lane {
  name: string;
  apply(value: unknown): void;
  /** Checks the values as they are given, and may rewrite them. */
  prepare?(values: unknown): unknown;
}

export interface SeqOptions {
  target?: object;
  durations?: Steps<number>;
  /** How long to wait before the first step. */
  offset?: number;
  /** The values for a property or a method of the target. */
  [key: string]: unknown;
}

const ONE_BEAT = 1 / 4;
const SEQ_OPTIONS = ["target", "durations", "offset", "rate"];

/**
 * Steps through values in time. Each lane appears as a property of the
 * sequence, such as `seq.note`, which holds the lane's pattern of values.
 */
export class Seq {
  // deno-lint-ignore no-explicit-any -- A lane is set to steps, and reads as a Pattern.
  [lane: string]: any;

  /** Called before each step. */
  onStep?: () => void;

  readonly #graph: Graph;
  readonly #lanes = new Map<Lane, Pattern<unknown>>();
  #durations!: Pattern;
  #rate = 1;
  /** Kept with its fraction, so that rounding never adds up to drift. */
  #nextFrame = 0;

  constructor(graph: Graph, durations: Steps<number> = ONE_BEAT) {
    this.#graph = graph;
    this.durations = durations;
  }

  get durations(): Pattern {
    return this.#durations;
  }

  set durations(durations: Steps<number>) {
    const pattern = Pattern.from(this.#graph.random, durations);
    for (const duration of pattern.values) {
      if (typeof duration !== "function") checkDuration(duration);
    }
    this.#durations = pattern;
  }

  /** The speed: 2 halves every duration. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    this.#rate = checkNumber("rate", rate, 0.001, 1000);
  }

  get dueFrame(): number {
    return Math.round(this.#nextFrame);
  }

  addLane(lane: Lane, values: unknown): this {
    const set = (steps: unknown) => {
      const prepared = lane.prepare ? lane.prepare(steps) : steps;
      this.#lanes.set(lane, Pattern.from(this.#graph.random, prepared));
    };
    set(values);
    const get = () => this.#lanes.get(lane);
    return Object.defineProperty(this, lane.name, { get, set });
  }

  /** Goes on from the next value, after `offset`. */
  start(offset = 0): this {
    const { sequences, frame } = this.#graph;
    if (sequences.has(this)) return this;
    const wait = this.#graph.toFrames(checkNumber("offset", offset, 0));
    this.#nextFrame = frame + wait;
    sequences.add(this);
    return this;
  }

  stop(): this {
    this.#graph.sequences.delete(this);
    return this;
  }

  /** Stops, and rewinds every lane. */
  kill(): this {
    for (const pattern of [this.#durations, ...this.#lanes.values()]) {
      pattern.phase = 0;
    }
    return this.stop();
  }

  /** Plays one step. A step that throws stops its sequence, and no other. */
  step(): void {
    try {
      const duration = checkDuration(this.#durations.next());
      const frames = this.#graph.toFrames(duration) / this.#rate;
      this.#nextFrame += Math.max(1, frames);
      this.onStep?.();
      for (const [lane, values] of this.#lanes) lane.apply(values.next());
    } catch (error) {
      this.stop();
      throw error;
    }
  }
}

/** `Seq(functions, durations)`, or `Seq({target, durations, ...lanes})`. */
export function createSeq(
  graph: Graph,
  what: Steps<unknown> | SeqOptions,
  durations?: Steps<number>,
): Seq {
  const isList = Array.isArray(what) || what instanceof Pattern;
  if (isList || typeof what === "function") {
    // A pattern calls each function as it reaches it, so nothing is left to
    // apply.
    const calls = { name: "values", apply() {} };
    return new Seq(graph, durations).addLane(calls, what).start();
  }
  const options: SeqOptions = checkObject("A Seq's argument", what);
  const target = checkObject("A Seq's target", options.target);
  const sequence = new Seq(graph, options.durations);
  const settable = Object.keys(options).filter((name) => name in target);
  warnOfUnknown(options, [...SEQ_OPTIONS, ...settable]);
  for (const [name, values] of Object.entries(options)) {
    if (name === "rate") sequence.rate = values as number;
    if (name in sequence || !(name in target)) continue;
    sequence.addLane(laneOf(target, name), values);
  }
  return sequence.start(options.offset);
}

function laneOf(target: Record<string, unknown>, name: string): Lane {
  const member = target[name] as { lane?: Lane } | undefined;
  if (member?.lane) return member.lane;
  return typeof member === "function"
    ? { name, apply: (value) => Reflect.apply(member, target, [value]) }
    : { name, apply: (value) => target[name] = value };
}

function checkDuration(duration: unknown): number {
  if (checkNumber("A duration", duration) > 0) return duration as number;
  throw new RangeError(`A duration must be above 0, not ${quote(duration)}.`);
}
