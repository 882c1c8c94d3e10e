/** What a `firewriter` command costs, in a process started as the package's is. */
import { runCli } from "@/lib/cli/run.ts";
import { HEAP_FLAGS } from "@/lib/server/process/permissions.ts";
import { processorMs } from "./measure.ts";
import { memoryDuring, resultOf } from "./own_process.ts";

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  /** Resident megabytes once the code is loaded, and at the most. */
  startMb: number;
  peakMb: number;
}

export function costOf(KV_PATH: string, ...args: string[]): Promise<Cost> {
  return resultOf([HEAP_FLAGS, import.meta.url, ...args], { KV_PATH });
}

if (import.meta.main) {
  const lines: string[] = [];
  const keep = (line: string): void => void lines.push(line);
  const streams = { out: keep, err: keep };
  const [start, cpuAtStart] = [performance.now(), processorMs()];
  const { startMb, peakMb } = await memoryDuring(async () => {
    Deno.exitCode = await runCli(Deno.args, { streams });
  });
  if (Deno.exitCode !== 0) console.error(lines.join("\n"));
  console.log(JSON.stringify({
    seconds: Math.round(performance.now() - start) / 1000,
    cpuSeconds: (processorMs() - cpuAtStart) / 1000,
    startMb: Math.round(startMb),
    peakMb: Math.round(peakMb),
  }));
  Deno.exit();
}
