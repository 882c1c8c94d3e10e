import process from "node:process";

export interface Job {
  /** The URL of a module whose default export is a `Target`. */
  module: string;
  seed: number;
  /** The number of the first case. */
  first: number;
  /** The run ends at whichever of these two comes first. */
  cases: number;
  seconds: number;
}

interface Result {
  /** Those that passed. A finding belongs to the next. */
  cases: number;
  accepted: number;
  refused: number;
  finding?: string;
}

/** Where the worker keeps its counts, in memory that both threads see. */
export const SLOTS = { cases: 0, accepted: 1, refused: 2 };

/** For one case. A hang that spins meets the first, and one that waits the second. */
export const LIMITS = { cpuSeconds: 10, seconds: 300, megabytes: 1500 };

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * Runs a job until it is done, or a case throws, hangs or eats memory. A case
 * that spins keeps its core until the process exits.
 */
export async function supervise(job: Job, limits = LIMITS): Promise<Result> {
  const progress = new Int32Array(new SharedArrayBuffer(12));
  const { promise, resolve } = Promise.withResolvers<string | undefined>();
  const worker = new Worker(import.meta.resolve("./worker.ts"), {
    type: "module",
  });
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    resolve(event.message);
  };
  worker.postMessage([job, progress]);

  let since = { cases: -1, cpu: 0, ms: 0 };
  const watchdog = setInterval(() => {
    const cases = Atomics.load(progress, SLOTS.cases);
    const now = { cases, cpu: cpuSeconds(), ms: performance.now() };
    if (cases !== since.cases) since = now;
    if (Deno.memoryUsage().rss > limits.megabytes * 2 ** 20) {
      resolve(`Runaway memory: over ${limits.megabytes} MB`);
    } else if (now.cpu - since.cpu > limits.cpuSeconds) {
      resolve(`A hang: over ${limits.cpuSeconds} s of processor time`);
    } else if (now.ms - since.ms > limits.seconds * 1000) {
      resolve(`A hang: no answer in ${limits.seconds} s`);
    }
  }, 100);

  const finding = await promise;
  clearInterval(watchdog);
  worker.terminate();
  const [cases, accepted, refused] = progress;
  return { cases, accepted, refused, finding };
}
