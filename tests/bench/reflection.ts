/** How long reflections and reviews take, and whether they grow linearly. */
import process from "node:process";
import { addDays } from "@/lib/record/days.ts";
import { reflect, reviewMonth } from "@/lib/reflection/mod.ts";
import { PIECES, typed } from "@/tests/reflection/pieces.ts";
import { diaryText } from "@/tests/reflection/diary.ts";
import {
  cpuTimeOnce,
  formatMs,
  percentile,
  printHeading,
  printRow,
} from "./measure.ts";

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

printHeading("Work", "First", "Median", "Target");
for (const [name, prepare, target] of CASES) {
  const work = prepare();
  const times = [];
  while (times.length < 7) times.push(await cpuTimeOnce(work));
  const median = percentile(times, 0.5);
  const limit = target ? formatMs(target) : "";
  printRow(name, formatMs(times[0]), formatMs(median), limit);
  if (median > target) process.exitCode = 1;
}

await import("./meaning.ts");
