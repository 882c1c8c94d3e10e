/** Timing and tables. Runs in Deno and in the browser. */

/** A round shorter than this is lost in the clock's grain. */
const MIN_ROUND_MS = 3;
const MIN_ROUNDS = 5;

/**
 * The milliseconds that each task takes. Tasks take turns and each one's best
 * round counts, so that a busy machine changes the ratios little.
 */
export async function race(
  tasks: (() => unknown)[],
  seconds: number,
): Promise<number[]> {
  const best = tasks.map(() => Infinity);
  const deadline = performance.now() + seconds * 1000;
  for (
    let round = 0;
    round < MIN_ROUNDS || performance.now() < deadline;
    round++
  ) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      let runs = 0, elapsed = 0;
      for (; elapsed < MIN_ROUND_MS; runs++) {
        await task();
        elapsed = performance.now() - start;
      }
      best[index] = Math.min(best[index], elapsed / runs);
    }
  }
  return best;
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
