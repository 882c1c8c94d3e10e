/** `deno task bench:growth [sizes] [hostile] [limits]`: prints Markdown tables. */
import { cpuTime, cpuTimeOnce, formatMs } from "./cpu_time.ts";
import { hostileText, READERS, SHAPES } from "./hostile.ts";
import { type Cost, JOBS } from "./jobs.ts";
import { refusals } from "./limits.ts";

function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function heading(...names: string[]): void {
  row(...names);
  row(...names.map(() => "---"));
}

function times(small: number, large: number): string[] {
  return [formatMs(small), formatMs(large), `${(large / small).toFixed(1)}×`];
}

/** In a process of its own, whose memory holds nothing of another job. */
async function costOf(name: string, size: number): Promise<Cost> {
  const script = import.meta.resolve("./jobs.ts");
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--v8-flags=--expose-gc", script, name, `${size}`],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`${name} failed at size ${size}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

const TABLES = {
  async sizes() {
    heading(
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
      row(
        name,
        `${usual} ${unit}`,
        ...times(costs[0].ms, costs[1].ms),
        ...costs.map(({ megabytes }) => `${Math.round(megabytes)} MB`),
      );
    }
  },

  async hostile() {
    heading("Reader", "Slowest text", "100 KB", "1 MB", "Growth");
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
      row(name, slowest.shape, ...times(await at(1e5), await at(1e6)));
    }
  },

  async limits() {
    heading("Past a limit", "Refused in");
    for await (const [sent, ms] of refusals()) row(sent, formatMs(ms));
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
