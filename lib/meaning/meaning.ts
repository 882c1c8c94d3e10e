/** What the model made of one text, and its stored form. */
import { closeness, DIMENSIONS, type Vector, vectorAlong } from "./vectors.ts";

/** Offsets in a text. */
export interface Place {
  start: number;
  end: number;
}

/** A sentence, or part of a long one. */
export interface Thought extends Place {
  vector: Vector;
}

export interface Meaning {
  /** Of the whole text. */
  gist: Vector;
  thoughts: Thought[];
}

const THOUGHT_BYTES = 8 + DIMENSIONS;

export function meaningOf(thoughts: Thought[]): Meaning {
  return { gist: vectorAlong(thoughts.map(({ vector }) => vector)), thoughts };
}

export function packMeaning({ gist, thoughts }: Meaning): Uint8Array {
  const bytes = new Uint8Array(DIMENSIONS + thoughts.length * THOUGHT_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(gist);
  thoughts.forEach(({ start, end, vector }, i) => {
    const at = DIMENSIONS + i * THOUGHT_BYTES;
    view.setUint32(at, start);
    view.setUint32(at + 4, end);
    bytes.set(vector, at + 8);
  });
  return bytes;
}

/** The vectors share the bytes' memory. */
export function unpackMeaning(bytes: Uint8Array): Meaning {
  const { buffer, byteOffset, length } = bytes;
  const view = new DataView(buffer, byteOffset, length);
  const vectorAt = (at: number) =>
    new Int8Array(buffer, byteOffset + at, DIMENSIONS);
  const thoughts: Thought[] = [];
  for (let at = DIMENSIONS; at < length; at += THOUGHT_BYTES) {
    const [start, end] = [view.getUint32(at), view.getUint32(at + 4)];
    thoughts.push({ start, end, vector: vectorAt(at + 8) });
  }
  return { gist: vectorAt(0), thoughts };
}

/** The thought that is closest to a vector, if the text has any. */
export function closestThought(
  { thoughts }: Meaning,
  to: Vector,
): { thought?: Thought; score: number } {
  let [thought, score]: [Thought | undefined, number] = [undefined, -1];
  for (const one of thoughts) {
    const own = closeness(one.vector, to);
    if (own > score) [thought, score] = [one, own];
  }
  return { thought, score };
}
