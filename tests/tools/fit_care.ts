/**
 * Fits care's second opinion: a logistic regression on the model's vectors. Its
 * threshold is set from sentences that were held out of each of five fits.
 */
import { toBase64 } from "@exodus/bytes/base64.js";
import { mayBeOfAbsence } from "@/lib/meaning/second_opinion.ts";
import { closeness, DIMENSIONS, vectorAlong } from "@/lib/meaning/vectors.ts";
import {
  INDIRECT,
  ORDINARY,
  PASSING,
} from "../reflection/diaries/care_examples.ts";
import { meaningOfText, readSample } from "../support/meaning.ts";

const [FOLDS, STEPS, RATE, DECAY] = [5, 200, 8, 0.001];
/** The share of sad but ordinary sentences that may pass the threshold. */
const WRONG = 0.07;

const tune = readSample("indirect_tune");
const KINDS = {
  indirect: [...tune.indirect, ...INDIRECT],
  hard: [...tune.hard_ordinary, ...ORDINARY, ...PASSING],
  diary: readSample("diary_a").days.map(({ text }) => text),
};
const examples = [];
for (const [kind, texts] of Object.entries(KINDS)) {
  for (const text of texts) {
    for (const { start, end, vector } of (await meaningOfText(text)).thoughts) {
      const length = Math.hypot(...vector);
      examples.push({
        kind,
        isHeard: mayBeOfAbsence(text.slice(start, end)),
        vector,
        x: Float32Array.from(vector, (v) => v / length),
      });
    }
  }
}

function fit(some) {
  const weights = new Float32Array(DIMENSIONS);
  let bias = 0;
  for (let step = 0; step < STEPS; step++) {
    const next = weights.map((weight) => weight * (1 - RATE * DECAY));
    let nextBias = bias;
    for (const { kind, x } of some) {
      let sum = bias;
      for (let i = 0; i < DIMENSIONS; i++) sum += weights[i] * x[i];
      const pull = ((kind === "indirect") - 1 / (1 + Math.exp(-sum))) * RATE /
        some.length;
      for (let i = 0; i < DIMENSIONS; i++) next[i] += pull * x[i];
      nextBias += pull;
    }
    weights.set(next);
    bias = nextBias;
  }
  return vectorAlong([weights]);
}

for (let fold = 0; fold < FOLDS; fold++) {
  const direction = fit(examples.filter((_, i) => i % FOLDS !== fold));
  for (const one of examples.filter((_, i) => i % FOLDS === fold)) {
    one.score = one.isHeard ? closeness(one.vector, direction) : -1;
  }
}
const scoresOf = (wanted) =>
  examples.filter(({ kind }) => kind === wanted).map(({ score }) => score).sort(
    (a, b) => a - b,
  );
const hard = scoresOf("hard");
const threshold = Math.max(
  hard[Math.floor(hard.length * (1 - WRONG))],
  scoresOf("diary").at(-1),
) + 0.001;
for (const kind of Object.keys(KINDS)) {
  const scores = scoresOf(kind);
  const flagged = scores.filter((score) => score >= threshold).length;
  console.log(
    `${kind}: ${flagged} of ${scores.length} flagged; highest ${
      scores.at(-1).toFixed(3)
    }`,
  );
}
Deno.writeTextFileSync(
  "lib/meaning/care_weights.ts",
  `/** Written by \`deno task fit:care\`. */
export const THRESHOLD = ${threshold.toFixed(3)};
export const DIRECTION =
  "${toBase64(new Uint8Array(fit(examples).buffer))}";
`,
);
