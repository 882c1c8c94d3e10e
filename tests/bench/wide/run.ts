/** The wide benchmark itself. main.ts bundles this file and runs it in Node. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { parseArgs } from "node:util";
import zlib from "node:zlib";
import * as fflate from "fflate";
import * as pako from "pako";
import * as ours from "@/lib/codec/mod.ts";
import { formatTimes, race, table } from "../measure.ts";
import { callsOn, piecesOf } from "./calls.ts";
import { kindsOf } from "./inputs.ts";

const { values: flags, positionals: [corpus] } = parseArgs({
  allowPositionals: true,
  options: {
    "held-out": { type: "boolean", default: false },
    "only": { type: "string", default: "" },
    "seconds": { type: "string", default: "0.2" },
    "weigh": { type: "string" },
  },
});
const kinds = kindsOf(flags["held-out"], corpus);
const seconds = Number(flags.seconds);
const MB = 1_000_000;

/** Ours comes first, and is the one that the others are measured against. */
const CODECS = [
  ours,
  { deflate: zlib.deflateSync, inflate: zlib.inflateSync },
  pako,
  { deflate: fflate.zlibSync, inflate: fflate.unzlibSync },
];
const RIVALS = ["zlib", "pako", "fflate"];

/** How many times as fast the first task is as each of the others. */
async function speedups(tasks: (() => unknown)[], rounds?: number) {
  const [own, ...others] = await race(tasks, seconds, rounds);
  return others.map((time) => time / own);
}

/** Both ways against each rival, and then our size against pako's. */
async function compareFunctions(inputs: Uint8Array[]): Promise<number[]> {
  const rounds = inputs[0].length > MB ? 2 : undefined;
  const doing = (job: string, list: Uint8Array[]) =>
    speedups(
      CODECS.map((codec) => () => list.forEach((one) => codec[job](one))),
      rounds,
    );
  const theirs = inputs.map((input) => pako.deflate(input));
  const own = inputs.map((input) => ours.deflate(input));
  inputs.forEach((input, i) => {
    assert.ok(zlib.inflateSync(own[i]).equals(input));
    assert.ok(Buffer.compare(ours.inflate(theirs[i]), input) === 0);
  });
  return [
    ...await doing("deflate", inputs),
    ...await doing("inflate", theirs),
    Buffer.concat(own).length / Buffer.concat(theirs).length,
  ];
}

/** Prints the rows whose title and name `--only` matches. */
async function printTable(title, header, rows, format, hasMean = false) {
  const measured = [];
  for (const [name, measure] of Object.entries(rows)) {
    if (!new RegExp(flags.only, "i").test(`${title}: ${name}`)) continue;
    measured.push([name, await measure()]);
  }
  if (measured.length === 0) return;
  const meanOf = (_, column) =>
    measured.reduce((all, [, cells]) => all * cells[column], 1) **
      (1 / measured.length);
  if (hasMean) measured.push(["geometric mean", header.map(meanOf)]);
  const cells = measured.map(([name, row]) => [name, ...row.map(format)]);
  console.log(table(title, ["", ...header], cells));
}

function printFunctions(title, inputsOf, names = Object.keys(kinds)) {
  const header = ["Deflate", "Inflate"]
    .flatMap((job) => RIVALS.map((rival) => `${job}: ${rival}`));
  return printTable(
    title,
    [...header, "Size: pako"],
    Object.fromEntries(
      names.map((name) => [
        name,
        () => compareFunctions(inputsOf(kinds[name])),
      ]),
    ),
    (cell, i) => i < header.length ? formatTimes(cell) : cell.toFixed(3),
    true,
  );
}

/** Prints the megabytes, resident and allocated, that 1,000 open streams add. */
function weigh([codec, className, length]: string[]): void {
  const plain = kinds.prose(Number(length));
  const input = className === "Inflate"
    ? zlib.deflateSync(plain, { finishFlush: ours.Z_SYNC_FLUSH })
    : plain;
  const held = () => {
    globalThis.gc();
    globalThis.gc();
    const { rss, heapUsed, external } = process.memoryUsage();
    return [rss / MB, (heapUsed + external) / MB];
  };
  const before = held();
  const streams = Array.from(
    { length: 1000 },
    () => new ({ ours, pako }[codec][className])({ level: 3 }),
  );
  for (const piece of piecesOf(input, Math.ceil(input.length / 3))) {
    for (const stream of streams) {
      stream.onData = () => {};
      stream.push(piece);
    }
  }
  console.log(JSON.stringify(held().map((now, i) => now - before[i])));
  assert.ok(streams.every(({ ended }) => !ended));
}

/** Each in a process of its own, whose memory nothing else has stretched. */
function weighBoth(className: string, length: number): number[] {
  return ["ours", "pako"].flatMap((codec) =>
    JSON.parse(execFileSync(process.execPath, [
      "--expose-gc",
      process.argv[1],
      `--weigh=${codec},${className},${length}`,
    ], { encoding: "utf8" }))
  );
}

async function printAll(): Promise<void> {
  console.log(`Node ${process.version}. Each speed is ours over a rival's.\n`);
  await printFunctions("1 MB", (make) => [make(MB)]);
  await printFunctions("10 KB", (make) => piecesOf(make(200_000), 10_000));
  await printFunctions("100 B", (make) => piecesOf(make(20_000), 100));
  await printFunctions("50 MB", (make) => [make(50 * MB)], [
    "server log",
    "random bytes",
  ]);
  for (const kind of ["prose", "JSON"]) {
    const calls = Object.entries(callsOn(kinds[kind](MB)));
    const measure = async (jobs) => {
      const cells = [];
      for (const job of jobs) {
        cells.push(...await speedups([() => job(ours), () => job(pako)]));
      }
      return cells;
    };
    await printTable(
      `Calls on ${kind}`,
      ["Deflate: pako", "Inflate: pako"],
      Object.fromEntries(
        calls.map(([name, prepare]) => [name, () => measure(prepare())]),
      ),
      formatTimes,
    );
  }
  await printTable(
    "Memory of 1,000 open streams",
    ["Ours, resident", "allocated", "pako, resident", "allocated"],
    Object.fromEntries(
      ["Deflate", "Inflate"].flatMap((className) =>
        [300, 100_000].map((length) => [
          `${className}, after ${length} B`,
          () => weighBoth(className, length),
        ])
      ),
    ),
    (megabytes) => `${Math.round(megabytes)} MB`,
  );
}

if (flags.weigh) weigh(flags.weigh.split(","));
else await printAll();
