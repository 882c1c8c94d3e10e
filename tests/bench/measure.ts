/** Timing and tables. Runs in Deno and in the browser. */

/** A round shorter than this is lost in the clock's grain. */
const MIN_ROUND_MS = 1;
const MIN_ROUNDS = 5;

/** Processor time, where the runtime tells it: other processes do not add to it. */
function processorMs(): number {
  const usage = globalThis.process?.cpuUsage();
  return usage ? (usage.user + usage.system) / 1000 : performance.now();
}

/**
 * The milliseconds that each task takes. Tasks take turns and each one's best
 * round counts, so that a busy machine changes the ratios little.
 */
export async function race(
  tasks: (() => unknown)[],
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

/** A Markdown table under a heading. */
export function table(
  title: string,
  header: string[],
  rows: string[][],
): string {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) =>
    `| ${cells.join(" | ")} |`
  );
  return `### ${title}\n\n${lines.join("\n")}\n`;
}

export function formatMs(ms: number): string {
  return `${Number(ms.toPrecision(3))} ms`;
}

export function formatTimes(ratio: number): string {
  return `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`;
}
