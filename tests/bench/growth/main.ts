/** `deno task bench:growth [sizes] [hostile] [limits]`: prints Markdown tables. */
import {
  cpuTime,
  cpuTimeOnce,
  formatMs,
  formatTimes,
  printHeading,
  printRow,
} from "../measure.ts";
import { resultOf } from "../own_process.ts";
import { hostileText, READERS, SHAPES } from "./hostile.ts";
import { type Cost, JOBS } from "./jobs.ts";
import { refusals } from "./limits.ts";

function times(small: number, large: number): string[] {
  return [formatMs(small), formatMs(large), formatTimes(large / small)];
}

function costOf(name: string, size: number): Promise<Cost> {
  const script = import.meta.resolve("./jobs.ts");
  return resultOf(["--v8-flags=--expose-gc", script, name, `${size}`]);
}

const TABLES = {
  async sizes() {
    printHeading(
      "Job",
      "Usual size",
      "Time",
      "At 10×",
      "Growth",
      "Memory",
      "At 10×",
    );
    for (const [name, { usual, unit }] of Object.entries(JOBS)) {
      const costs = [await costOf(name, usual), await costOf(name, usual * 10)];
      printRow(
        name,
        `${usual} ${unit}`,
        ...times(costs[0].ms, costs[1].ms),
        ...costs.map(({ megabytes }) => `${Math.round(megabytes)} MB`),
      );
    }
  },

  async hostile() {
    printHeading("Reader", "Slowest text", "100 KB", "1 MB", "Growth");
    for (const [name, read] of Object.entries(READERS)) {
      let slowest = { shape: "", ms: 0 };
      for (const [shape, unit] of Object.entries(SHAPES)) {
        const text = hostileText(unit, 1e6);
        const ms = await cpuTimeOnce(() => read(text));
        if (ms > slowest.ms) slowest = { shape, ms };
      }
      const at = (bytes: number) => {
        const text = hostileText(SHAPES[slowest.shape], bytes);
        return cpuTime(() => read(text));
      };
      printRow(name, slowest.shape, ...times(await at(1e5), await at(1e6)));
    }
  },

  async limits() {
    printHeading("Past a limit", "Refused in");
    for await (const [sent, ms] of refusals()) printRow(sent, formatMs(ms));
  },
};

const names = Deno.args.length > 0 ? Deno.args : Object.keys(TABLES);
if (!names.every((name) => Object.hasOwn(TABLES, name))) {
  console.error(`The tables are: ${Object.keys(TABLES).join(", ")}.`);
  Deno.exit(2);
}
for (const name of names) {
  await TABLES[name]();
  console.log();
}
