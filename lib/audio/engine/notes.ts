/** Pitches: scale degrees, hertz, note names and chord names. */
import { checkChoice, checkNumber, quote } from "../checks.ts";

/** Under 50, a degree of the scale; from there up, hertz; or a name like "c4". */
export type Pitch = number | string;

const FIRST_HERTZ = 50;
const MIDDLE_C_KEY = 60;
/** The key of "b9": a name has one digit for its octave. */
const LAST_NAMED_KEY = 131;

/** Natural minor, justly tuned. */
const SCALE = [1, 9 / 8, 6 / 5, 4 / 3, 3 / 2, 8 / 5, 9 / 5];

const KEY_NAMES = "c c# d d# e f f# g g# a a# b".split(" ");
const NAME = /^([a-g])([#b]?)(\d)(.*)$/i;

/** Semitones above the root. */
const CHORDS: Record<string, number[]> = {
  maj: [0, 4, 7],
  min: [0, 3, 7],
  dim: [0, 3, 6],
  aug: [0, 4, 8],
  sus2: [0, 2, 7],
  sus4: [0, 5, 7],
  maj6: [0, 4, 7, 9],
  min6: [0, 3, 7, 9],
  dom7: [0, 4, 7, 10],
  maj7: [0, 4, 7, 11],
  min7: [0, 3, 7, 10],
  dim7: [0, 3, 6, 9],
  maj9: [0, 4, 7, 11, 14],
  min9: [0, 3, 7, 10, 14],
};

export function keyToHertz(key: number): number {
  return 440 * 2 ** ((key - 69) / 12);
}

export function hertzToKey(hertz: number): number {
  return 69 + 12 * Math.log2(hertz / 440);
}

export function toHertz(pitch: unknown): number {
  if (typeof pitch === "string") {
    const [key, rest] = splitName(pitch);
    if (rest) throw unknownNote(pitch);
    return keyToHertz(key);
  }
  const number = checkNumber("A note", pitch);
  if (number >= FIRST_HERTZ) return number;
  const degree = Math.round(number);
  const octave = Math.floor(degree / SCALE.length);
  const ratio = SCALE[degree - octave * SCALE.length];
  return keyToHertz(MIDDLE_C_KEY) * ratio * 2 ** octave;
}

/** The same pitch some octaves up, written the same way if it can be. */
export function octavesUp(pitch: Pitch, octaves: number): Pitch {
  const hertz = toHertz(pitch);
  if (typeof pitch === "string") {
    return pitchOf(splitName(pitch)[0] + 12 * octaves);
  }
  const degree = pitch + SCALE.length * octaves;
  return degree < FIRST_HERTZ ? degree : hertz * 2 ** octaves;
}

/** The notes of a chord such as "c4min7" or "c4m7". */
export function chordNotes(name: string): Pitch[] {
  const [root, written] = splitName(name);
  const quality = written.replace(/^m(?=\d|$)/, "min")
    .replace(/^M?$|^M(?=\d)/, "maj").replace(/^7$/, "dom7");
  const steps = CHORDS[checkChoice("chord", quality, Object.keys(CHORDS))];
  return steps.map((step) => pitchOf(root + step));
}

function splitName(name: string): [key: number, rest: string] {
  const match = NAME.exec(name);
  if (!match) throw unknownNote(name);
  const [, letter, accidental, octave, rest] = match;
  const shift = accidental === "" ? 0 : accidental === "#" ? 1 : -1;
  const step = KEY_NAMES.indexOf(letter.toLowerCase()) + shift;
  return [12 * (Number(octave) + 1) + step, rest];
}

function pitchOf(key: number): Pitch {
  if (key > LAST_NAMED_KEY) return keyToHertz(key);
  return KEY_NAMES[key % 12] + (Math.floor(key / 12) - 1);
}

function unknownNote(name: string): Error {
  return new RangeError(
    `Unknown note ${quote(name)}. Write one like "c4", "f#3" or "eb5".`,
  );
}
