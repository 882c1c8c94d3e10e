/**
 * What a run leaves for later ones to be compared with. A server that stores
 * it need not read thirty long texts again for every new run.
 *
 * @module
 */
import { mix } from "./text/hash.ts";
import type { Prose } from "./text/prose.ts";

/** Plain JSON, about 2 KB. It holds the writer's words, so it is private. */
export interface Trace {
  /** As `keyPhrases` gives them. */
  phrases: string[];
  /** Like `question`, it is missing for a run that called for care. */
  sketch?: number[];
  question?: string;
}

/** Two texts share a passage if they share this many words in a row. */
const PASSAGE_WORDS = 5;
/** A sample of this size gives a share to within about five points. */
const SKETCH_SIZE = 128;
const MIN_SAMPLE = 8;

/** A hash of every passage, ascending. */
export function passagesOf({ words }: Prose): Uint32Array {
  const passages = new Uint32Array(
    Math.max(0, words.length - PASSAGE_WORDS + 1),
  );
  for (let first = 0; first < passages.length; first++) {
    let hash = 0;
    for (let i = 0; i < PASSAGE_WORDS; i++) {
      hash = mix(hash, words[first + i].hash);
    }
    passages[first] = hash;
  }
  return passages.sort();
}

/** The lowest hashes are a fair sample, and the same one in every text. */
export function sketchOf(passages: Uint32Array): number[] {
  const sketch = new Set<number>();
  for (const hash of passages) {
    if (sketch.add(hash).size === SKETCH_SIZE) break;
  }
  return [...sketch];
}

/** The share of a text's passages that the sketched text also has. */
export function sharedWith(passages: Uint32Array, sketch: number[]): number {
  const highest = sketch.length < SKETCH_SIZE ? Infinity : sketch.at(-1)!;

  // Both ascend, so one walk finds what they share.
  let [next, sampled, shared] = [0, 0, 0];
  for (; passages[sampled] <= highest; sampled++) {
    const hash = passages[sampled];
    while (sketch[next] < hash) next++;
    if (sketch[next] === hash) shared++;
  }
  return sampled < MIN_SAMPLE ? 0 : shared / sampled;
}
