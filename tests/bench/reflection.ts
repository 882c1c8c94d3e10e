/** How long a reflection takes, from an agent's run up to the largest record. */
import { reflect } from "@/lib/reflection/mod.ts";
import { PIECES, typed } from "@/tests/reflection/pieces.ts";

const { spanish: _, chinese, ...english } = PIECES;
const prose = Object.values(english).join("\n\n");

// Repeated text is the slow case: every phrase in it returns.
const CASES = [
  ["4,000 words", prose.repeat(4), 100],
  ["1 MB of English", prose.repeat(2 ** 20 / prose.length), 5],
  ["1 MB of Chinese", chinese.repeat(2 ** 20 / 3 / chinese.length), 5],
];

console.log("| Text | Time |\n| --- | ---: |");
for (const [name, text, rounds] of CASES) {
  const record = typed(text, { keyMs: 12 });
  const times = Array.from({ length: rounds }, () => {
    const start = performance.now();
    reflect(record);
    return performance.now() - start;
  });
  console.log(`| ${name} | ${Math.min(...times).toFixed(1)} ms |`);
}
