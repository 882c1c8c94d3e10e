/** What a `firewriter` command costs, in a process started as the package's is. */
import { cpuUsage } from "node:process";
import { runCli } from "@/lib/cli/run.ts";
import { HEAP_FLAGS } from "@/lib/server/process/permissions.ts";

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  /** Resident megabytes once the code is loaded, and at the most. */
  startMb: number;
  peakMb: number;
}

export async function costOf(
  KV_PATH: string,
  ...args: string[]
): Promise<Cost> {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", HEAP_FLAGS, import.meta.url, ...args],
    env: { KV_PATH },
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`firewriter ${args.join(" ")} failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

if (import.meta.main) {
  const residentMb = (): number => Math.round(Deno.memoryUsage().rss / 1e6);
  const startMb = residentMb();
  let peakMb = startMb;
  setInterval(() => peakMb = Math.max(peakMb, residentMb()), 5);
  const lines: string[] = [];
  const keep = (line: string): void => void lines.push(line);
  const [start, cpuAtStart] = [performance.now(), cpuUsage()];
  const code = await runCli(Deno.args, { streams: { out: keep, err: keep } });
  const seconds = Math.round(performance.now() - start) / 1000;
  const { user, system } = cpuUsage(cpuAtStart);
  const cpuSeconds = (user + system) / 1e6;
  if (code !== 0) console.error(lines.join("\n"));
  console.log(JSON.stringify({ seconds, cpuSeconds, startMb, peakMb }));
  Deno.exit(code);
}
