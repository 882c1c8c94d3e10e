import process from "node:process";

export type Work = () => unknown;

/** Shorter work is repeated, so that the clock's step does not show. */
const ROUND_MS = 30;
/** No further round starts once this much has been spent. */
const BUDGET_MS = 600;
const ROUNDS = 5;

/** Processor time of all threads, which a busy machine hardly changes. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The milliseconds that one call takes, in the best round. */
export async function cpuTime(work: Work): Promise<number> {
  const end = cpuMs() + BUDGET_MS;
  let best = Infinity;
  for (let round = 0; round < ROUNDS && cpuMs() < end; round++) {
    const start = cpuMs();
    let calls = 0;
    for (; cpuMs() - start < ROUND_MS; calls++) await work();
    best = Math.min(best, (cpuMs() - start) / calls);
  }
  return best;
}

export function formatMs(ms: number): string {
  return `${
    Number(ms.toPrecision(2)).toLocaleString("en", { maximumFractionDigits: 4 })
  } ms`;
}

/** For work that cannot be done twice. */
export async function cpuTimeOnce(work: Work): Promise<number> {
  const start = cpuMs();
  await work();
  return cpuMs() - start;
}
