// Loaded into a server ahead of its own code. It prints the CPU time that the
// main thread spent between two turns of the event loop, whenever that is long.
import { readFileSync } from "node:fs";
import process from "node:process";

const cpuMs = () =>
  parseInt(readFileSync(`/proc/self/task/${process.pid}/schedstat`, "utf8")) /
  1e6;

let before = cpuMs();
setInterval(() => {
  const heldMs = cpuMs() - before;
  before += heldMs;
  if (heldMs >= 1) console.log(`held ${Math.round(heldMs)}`);
}, 2).unref();
