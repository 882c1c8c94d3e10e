/** Agents that write whole runs to a schedule, whether or not the server keeps up. */
import {
  awaitReflection,
  connect,
  createPen,
  send,
  SILENCE_MS,
  until,
  WORDS_PER_CHUNK,
} from "./agent.ts";

const START_ATTEMPTS = 4;
const RETRY_AFTER_MS = 30_000;

/** Runs one crowd against `server`. A bare server gets chunks and nothing else. */
export async function runLoad(server, options) {
  const { agents, rampMs } = options;
  const connections = await connect(server, agents);
  const tally = { latencies: [], waits: [], refused: 0, closed: 0, lost: 0 };
  const begin = performance.now() + 100;
  const steady = measureSteadyCpu(server, tally, begin, options);
  await Promise.all(connections.map(async (connection, i) => {
    await until(begin + rampMs * i / agents);
    // One dropped connection must not throw away eight minutes of figures.
    await practise(server, connection, tally, options).catch((error) => {
      if (tally.lost++ === 0) console.error(error);
    });
    connection.close();
  }));
  const { cpuMsPerChunk, cpuMsAtEnd } = await steady;
  const cpuMsPerEnding = (server.cpuMs() - cpuMsAtEnd) / agents;
  const megabytes = server.peakMegabytes();
  return { ...tally, cpuMsPerChunk, cpuMsPerEnding, megabytes };
}

/** Between the last start and the first ending, the server only takes chunks. */
async function measureSteadyCpu(server, { latencies }, begin, options) {
  await until(begin + options.rampMs);
  const [cpuMs, chunks] = [server.cpuMs(), latencies.length];
  await until(begin + options.targetMs);
  const cpuMsPerChunk = (server.cpuMs() - cpuMs) / (latencies.length - chunks);
  if (!server.isBare) await until(begin + options.targetMs + SILENCE_MS);
  return { cpuMsPerChunk, cpuMsAtEnd: server.cpuMs() };
}

async function practise({ isBare }, connection, tally, { everyMs, targetMs }) {
  const session_id = isBare
    ? crypto.randomUUID()
    : await start(connection, tally);
  if (!session_id) return;
  const startedAt = performance.now();
  const pen = createPen();
  let seq = 0;
  for (let isDone = false; !isDone;) {
    const due = startedAt + ++seq * everyMs + 1;
    await until(due);
    const reply = await send(connection, { session_id, text: pen(), seq });
    tally.latencies.push(performance.now() - due);
    if (!reply.ok) return tally.closed++;
    isDone = isBare ? seq * everyMs >= targetMs : reply.is_anky;
  }
  if (isBare) return;
  const endedAt = performance.now() + SILENCE_MS;
  const words = seq * WORDS_PER_CHUNK;
  const wait = await awaitReflection(connection, session_id, words, endedAt);
  if (wait === undefined) tally.lost++;
  else tally.waits.push(wait);
}

/** As the script does, an agent that is refused waits and asks again. */
async function start(connection, tally) {
  for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
    const { status, body } = await connection.call("session/start", {});
    if (status === 200) return body.session_id;
    tally.refused++;
    await until(performance.now() + RETRY_AFTER_MS);
  }
}
