import { checkChoice, checkNumber, warnOfUnknown } from "../checks.ts";
import type { Graph } from "./graph.ts";
import { chordNotes, octavesUp, type Pitch } from "./notes.ts";
import { Pattern, type Steps } from "./pattern.ts";
import { Seq } from "./seq.ts";

const ORDERS = {
  up: (notes: Pitch[]) => notes,
  down: (notes: Pitch[]) => [...notes].reverse(),
  updown: (notes: Pitch[]) => [...notes, ...ORDERS.down(notes)],
  updown2: (notes: Pitch[]) => [...notes, ...ORDERS.down(notes).slice(1, -1)],
};

type Order = keyof typeof ORDERS;
type Chord = string | readonly Pitch[];

export interface ArpOptions {
  /** Pitches, or a name such as "c4min7". */
  chord?: Chord;
  speed?: Steps<number>;
  pattern?: Order;
  /** How many octaves it covers. */
  mult?: number;
  target?: { note(pitch: Pitch): unknown };
}

/** Plays the notes of a chord one after another, on its `target`. */
export class Arp extends Seq {
  target: ArpOptions["target"];
  readonly notes: Pattern<Pitch>;
  #shape: { chord: Chord; pattern: Order; mult: number };

  constructor(graph: Graph, options: ArpOptions) {
    const { chord = [0, 2, 4], speed, pattern = "up", mult = 1 } = options;
    super(graph, speed);
    warnOfUnknown(options, ["chord", "speed", "pattern", "mult", "target"]);
    this.target = options.target;
    this.#shape = { chord, pattern, mult };
    this.notes = new Pattern(graph.random, spell(chord, pattern, mult));
    const apply = (pitch: unknown) => this.target?.note(pitch as Pitch);
    this.addLane({ name: "note", apply }, this.notes).start();
  }

  /** Changes to another chord. */
  chord(chord: Chord): this {
    return this.#reshape({ chord });
  }

  get speed(): Pattern {
    return this.durations;
  }

  set speed(speed: Steps<number>) {
    this.durations = speed;
  }

  get pattern(): Order {
    return this.#shape.pattern;
  }

  set pattern(pattern: Order) {
    this.#reshape({ pattern });
  }

  get mult(): number {
    return this.#shape.mult;
  }

  set mult(mult: number) {
    this.#reshape({ mult });
  }

  #reshape(change: ArpOptions): this {
    const shape = { ...this.#shape, ...change };
    this.notes.set(spell(shape.chord, shape.pattern, shape.mult));
    this.#shape = shape;
    return this;
  }
}

function spell(chord: Chord, order: Order, mult: number): Pitch[] {
  checkChoice("arpeggio pattern", order, Object.keys(ORDERS));
  const root = typeof chord === "string" ? chordNotes(chord) : chord;
  const octaves = Array.from(
    { length: checkNumber("mult", mult, 1, 8) },
    (_, octave) => root.map((pitch) => octavesUp(pitch, octave)),
  );
  return ORDERS[order](octaves.flat());
}
