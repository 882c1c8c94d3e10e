/** The timing and tables of every benchmark. Runs on servers and in the browser. */

/** A round shorter than this is lost in the clock's grain. */
const MIN_ROUND_MS = 1;
const MIN_ROUNDS = 5;
/** `cpuTime` repeats shorter work, so that the processor clock's step does not show. */
const CPU_ROUND_MS = 30;
/** `cpuTime` starts no further round once it has spent this much. */
const CPU_BUDGET_MS = 600;

export type Work = () => unknown;

/** Processor time, where the runtime tells it: other processes do not add to it. */
export function processorMs(): number {
  const usage = globalThis.process?.cpuUsage();
  return usage ? (usage.user + usage.system) / 1000 : performance.now();
}

/** The milliseconds that one call takes, by the clock on the wall. */
export async function wallTime(work: Work): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The processor's milliseconds for one call. */
export async function cpuTimeOnce(work: Work): Promise<number> {
  const start = processorMs();
  await work();
  return processorMs() - start;
}

/** The processor's milliseconds for one call, in the best of several rounds. */
export async function cpuTime(work: Work): Promise<number> {
  const end = processorMs() + CPU_BUDGET_MS;
  let best = Infinity;
  for (let round = 0; round < MIN_ROUNDS && processorMs() < end; round++) {
    const start = processorMs();
    let calls = 0;
    for (; processorMs() - start < CPU_ROUND_MS; calls++) await work();
    best = Math.min(best, (processorMs() - start) / calls);
  }
  return best;
}

/**
 * The milliseconds that each task takes. Tasks take turns and each one's best
 * round counts, so that a busy machine changes the ratios little.
 */
export async function race(
  tasks: Work[],
  seconds: number,
  minRounds = MIN_ROUNDS,
): Promise<number[]> {
  const best = tasks.map(() => Infinity);
  const deadline = performance.now() + seconds * 1000;
  for (
    let round = 0;
    round < minRounds || performance.now() < deadline;
    round++
  ) {
    for (const [index, task] of tasks.entries()) {
      // Start on a fresh time slice, or the same task is interrupted in every round.
      await new Promise((resolve) => setTimeout(resolve, 1));
      const processorStart = processorMs();
      const start = performance.now();
      let runs = 0, elapsed = 0;
      for (; elapsed < MIN_ROUND_MS; runs++) {
        await task();
        elapsed = performance.now() - start;
      }
      const spent = Math.min(elapsed, processorMs() - processorStart);
      best[index] = Math.min(best[index], spent / runs);
    }
  }
  return best;
}

/** The least value that `share` of the values do not exceed. */
export function percentile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.ceil(sorted.length * share) - 1];
}

function rowOf(cells: unknown[]): string {
  return `| ${cells.join(" | ")} |`;
}

function headingOf(names: string[]): string {
  return `${rowOf(names)}\n${rowOf(names.map(() => "---"))}`;
}

/** A Markdown table under a title. */
export function table(
  title: string,
  header: string[],
  rows: string[][],
): string {
  const lines = [headingOf(header), ...rows.map(rowOf)];
  return `### ${title}\n\n${lines.join("\n")}\n`;
}

/** Starts a Markdown table whose rows are printed as they are measured. */
export function printHeading(...names: string[]): void {
  console.log(headingOf(names));
}

export function printRow(...cells: unknown[]): void {
  console.log(rowOf(cells));
}

export function formatMs(ms: number): string {
  return `${Number(ms.toPrecision(3))} ms`;
}

export function formatTimes(ratio: number): string {
  return `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`;
}
