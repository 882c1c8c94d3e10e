/** Adds agents to a server in steps, for as long as it holds them all. */
import { percentile } from "@/tests/bench/measure.ts";
import { connect, createPen, send, until } from "./agent.ts";

/** Slower than this, the server is falling behind, and turns new runs away. */
const MAX_P99_MS = 1000;
const STARTS_PER_BEAT = 1000;
export const MAX_MEGABYTES = 500;

/** Returns each step's figures. Only the last can have a `fault`. */
export async function climb(server, { steps, everyMs, stepMs }) {
  const crowd = { latencies: [], fault: undefined, isOver: false };
  const writing = [];
  const figures = [];
  for (const agents of steps) {
    const connections = await connect(server, agents - writing.length);
    const begin = performance.now();
    // A whole number of beats, so that the chunks are spread evenly.
    const rampMs = everyMs * Math.ceil(connections.length / STARTS_PER_BEAT);
    writing.push(...connections.map(async (connection, i) => {
      await until(begin + rampMs * i / connections.length);
      await write(server, connection, crowd, everyMs)
        .catch((error) => crowd.fault ??= error.message);
      connection.close();
    }));
    await until(begin + rampMs + everyMs);
    const cpuMs = server.cpuMs();
    const latencies = crowd.latencies = [];
    await until(performance.now() + stepMs);

    const cpuMsPerChunk = (server.cpuMs() - cpuMs) / latencies.length;
    const p99 = percentile(latencies, 0.99);
    const megabytes = server.peakMegabytes();
    if (!(p99 <= MAX_P99_MS)) crowd.fault ??= "chunks waited over a second";
    if (megabytes >= MAX_MEGABYTES) crowd.fault ??= "it passed 500 MB";
    figures.push({ agents, cpuMsPerChunk, p99, megabytes, fault: crowd.fault });
    if (crowd.fault) break;
  }
  crowd.isOver = true;
  await Promise.all(writing);
  return figures;
}

async function write({ isBare }, connection, crowd, everyMs) {
  const { session_id } = isBare
    ? { session_id: crypto.randomUUID() }
    : (await connection.call("session/start", {})).body;
  if (!session_id) throw new Error("a start was refused");
  const startedAt = performance.now();
  const pen = createPen();
  for (let seq = 1;; seq++) {
    const due = startedAt + seq * everyMs;
    await until(due);
    if (crowd.isOver) return;
    const { ok } = await send(connection, { session_id, text: pen(), seq });
    if (!ok) throw new Error("a run was closed");
    crowd.latencies.push(performance.now() - due);
  }
}
