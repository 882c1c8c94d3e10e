/** How long reflections and reviews take, and whether they grow linearly. */
import process from "node:process";
import { addDays } from "@/lib/record/days.ts";
import { reflect, reviewMonth } from "@/lib/reflection/mod.ts";
import { PIECES, typed } from "@/tests/reflection/pieces.ts";
import { diaryText } from "@/tests/reflection/diary.ts";

function records(count, words) {
  return Array.from({ length: count }, (_, i) => ({
    ...typed(diaryText(i, words), { keyMs: 12 }),
    id: `record-${i}`,
    day: addDays("2026-03-01", i),
    started_at: i,
    word_count: words,
  }));
}

function withMemory(words) {
  const [record, ...earlier] = records(31, words).reverse();
  return () => reflect(record, { earlier });
}

function ofAgent(words) {
  const [record, ...runs] = records(31, words).reverse();
  const earlier = runs.map((run) => ({
    id: run.id,
    day: run.day,
    trace: reflect(run).trace,
  }));
  const given = {
    prompt: "Write about the harbour.",
    lastObservation: "I count things.",
  };
  return () => reflect(record, { isPublic: true, earlier, ...given });
}

function ofMonth(words) {
  const month = records(31, Math.round(words / 31));
  return () => reviewMonth("2026-03", month);
}

function alone(text) {
  const record = typed(text, { keyMs: 12 });
  return () => reflect(record);
}

const { spanish: _, chinese, ...english } = PIECES;
// Repeated text is the slow case: every phrase in it returns.
const prose = Object.values(english).join("\n\n");

const CASES = [
  ["750 words, 30 earlier records", () => withMemory(750), 100],
  ["3,000 words, 30 earlier records", () => withMemory(3000)],
  ["A month of 100,000 words", () => ofMonth(100_000), 1000],
  ["A month of 400,000 words", () => ofMonth(400_000)],
  ["An agent's 3,800 words, 30 traces", () => ofAgent(3800)],
  ["1 MB of English", () => alone(prose.repeat(2 ** 20 / prose.length))],
  [
    "1 MB of Chinese",
    () => alone(chinese.repeat(2 ** 20 / 3 / chinese.length)),
  ],
];

function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

console.log("| Work | First | Median | Target |\n| --- | ---: | ---: | ---: |");
for (const [name, prepare, target] of CASES) {
  const work = prepare();
  const times = Array.from({ length: 7 }, () => cpuMs(work));
  const [first, median] = [times[0], times.toSorted((a, b) => a - b)[3]];
  console.log(
    `| ${name} | ${first.toFixed(0)} ms | ${median.toFixed(1)} ms | ${
      target ? `${target} ms` : ""
    } |`,
  );
  if (median > target) process.exitCode = 1;
}

await import("./meaning.ts");
