/** Drives the real server over loopback, and prints a Markdown table. */
import { parseArgs } from "node:util";
import { runLoad } from "./agents_load.ts";
import { startServer } from "./agents_server.ts";
import { percentile } from "./measure.ts";

const HELP = `deno task bench:agents [options]
  --agents 2000,5000   how many write at once; each number is a run of its own
  --seconds 480        how long each writes
  --every 2.5          seconds between an agent's chunks
  --ramp 10            seconds over which the agents start, and so end
  --bare-seconds 60    how long the bare handler is driven; 0 leaves it out
  --deno-flag FLAG     passed to the server's Deno, as --deno-flag=--cpu-prof`;

const { values: flags } = parseArgs({
  args: Deno.args,
  options: {
    agents: { type: "string", default: "2000,5000" },
    seconds: { type: "string", default: "480" },
    every: { type: "string", default: "2.5" },
    ramp: { type: "string", default: "10" },
    "bare-seconds": { type: "string", default: "60" },
    "deno-flag": { type: "string", multiple: true, default: [] },
    help: { type: "boolean" },
  },
});

function figure(value, unit = "", digits = 0) {
  if (!Number.isFinite(value)) return "–";
  const options = { maximumFractionDigits: digits };
  return `${value.toLocaleString("en", options)} ${unit}`.trim();
}

/** Figures that only the app has are NaN for the bare handler. */
const ofApp = (run, value) => run.isBare ? NaN : value;

const ROWS = {
  "Seconds of writing": (run) => figure(run.targetMs / 1000),
  "Chunks answered": (run) => figure(run.latencies.length),
  "Chunk p50": (run) => figure(percentile(run.latencies, 0.5), "ms"),
  "Chunk p99": (run) => figure(percentile(run.latencies, 0.99), "ms"),
  "Slowest chunk": (run) => figure(percentile(run.latencies, 1), "ms"),
  "Server CPU per chunk": (run) => figure(run.cpuMsPerChunk, "ms", 2),
  "Server CPU to close, seal and serve a run": (run) =>
    figure(ofApp(run, run.cpuMsPerEnding), "ms"),
  "Peak memory": (run) => figure(run.megabytes, "MB"),
  "Starts refused with 503": (run) => figure(ofApp(run, run.refused)),
  "Runs closed by delay": (run) => figure(ofApp(run, run.closed)),
  "Runs reflected": (run) => figure(ofApp(run, run.waits.length)),
  "Runs never reflected": (run) => figure(ofApp(run, run.lost)),
  "Longest wait from end to reflection": (run) =>
    figure(percentile(run.waits, 1) / 1000, "s"),
};

function table(runs) {
  const names = runs.map(({ agents, isBare }) =>
    figure(agents, isBare ? "bare" : "agents")
  );
  return [
    ["", ...names],
    ["---", ...runs.map(() => "--:")],
    ...Object.entries(ROWS).map(([name, cell]) => [name, ...runs.map(cell)]),
  ].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

async function measure(agents, seconds, isBare) {
  const entry = isBare ? "tests/bench/agents_bare.ts" : "main.ts";
  console.error(`${agents} agents write to ${entry} for ${seconds} s.`);
  await using server = await startServer(entry, {
    PRACTICE_TARGET_SECONDS: String(seconds),
    // All of them register from one address.
    RATE_LIMITS: "off",
    MAX_LIVE_RUNS: String(agents),
  }, flags["deno-flag"]);
  const options = {
    agents,
    isBare,
    targetMs: seconds * 1000,
    everyMs: flags.every * 1000,
    rampMs: flags.ramp * 1000,
  };
  return { ...options, ...await runLoad(server, options) };
}

/** A refused agent asks again, and counts only if it then finishes like the rest. */
function hasHeld({ agents, waits, megabytes }) {
  return waits.length === agents && !(megabytes >= 500) &&
    percentile(waits, 1) <= 120_000;
}

if (flags.help) {
  console.log(HELP);
} else {
  const bareSeconds = Math.min(flags["bare-seconds"], flags.seconds);
  const runs = [];
  for (const agents of flags.agents.split(",").map(Number)) {
    runs.push(await measure(agents, Number(flags.seconds), false));
    if (bareSeconds > 0) runs.push(await measure(agents, bareSeconds, true));
  }
  console.log(table(runs));
  const most = Math.max(0, ...runs.filter(hasHeld).map(({ agents }) => agents));
  console.log(
    `\nThe most that held: ${figure(most)} (under 500 MB, and every agent` +
      " let in, finished and reflected within 2 minutes).",
  );
}
