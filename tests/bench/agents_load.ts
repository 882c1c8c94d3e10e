/** Agents that write to a schedule, whether or not the server keeps up. */
import { generatedProse } from "@/tests/support/samples.ts";
import { Connection } from "./agents_connection.ts";

const WORDS_PER_CHUNK = 20;
const SILENCE_MS = 8000;
/** As often as the skill's script asks. */
const POLL_MS = 5000;
const START_ATTEMPTS = 4;
const RETRY_AFTER_MS = 30_000;
const GIVE_UP_MS = 240_000;
const JOINING_AT_ONCE = 50;

const WORDS = generatedProse(2_000_000).split(/\s+/);

function until(time) {
  const ms = time - performance.now();
  return ms > 0 && new Promise((resolve) => setTimeout(resolve, ms));
}

/** Runs one crowd against `server`. A bare server gets chunks and nothing else. */
export async function runLoad(server, options) {
  const { agents, rampMs, isBare } = options;
  const connections = [];
  while (connections.length < agents) {
    const length = Math.min(JOINING_AT_ONCE, agents - connections.length);
    connections.push(
      ...await Promise.all(Array.from({ length }, () => join(server, isBare))),
    );
  }
  const tally = { latencies: [], waits: [], refused: 0, closed: 0, lost: 0 };
  const begin = performance.now() + 100;
  const steady = measureSteadyCpu(server, tally, begin, options);
  await Promise.all(connections.map(async (connection, i) => {
    await until(begin + rampMs * i / agents);
    // One dropped connection must not throw away eight minutes of figures.
    await practise(connection, tally, options).catch((error) => {
      if (tally.lost++ === 0) console.error(error);
    });
    connection.close();
  }));
  const { cpuMsPerChunk, cpuMsAtEnd } = await steady;
  const cpuMsPerEnding = (server.cpuMs() - cpuMsAtEnd) / agents;
  const megabytes = server.peakMegabytes();
  return { ...tally, cpuMsPerChunk, cpuMsPerEnding, megabytes };
}

async function join(server, isBare) {
  const connection = await Connection.open(server.port);
  if (isBare) return connection;
  const { body } = await connection.call("register", { name: "Bench" });
  connection.key = body.api_key;
  return connection;
}

/** Between the last start and the first ending, the server only takes chunks. */
async function measureSteadyCpu(server, { latencies }, begin, options) {
  await until(begin + options.rampMs);
  const [cpuMs, chunks] = [server.cpuMs(), latencies.length];
  await until(begin + options.targetMs);
  const cpuMsPerChunk = (server.cpuMs() - cpuMs) / (latencies.length - chunks);
  await until(begin + options.targetMs + SILENCE_MS);
  return { cpuMsPerChunk, cpuMsAtEnd: server.cpuMs() };
}

async function practise(connection, tally, { everyMs, targetMs, isBare }) {
  const session_id = isBare
    ? crypto.randomUUID()
    : await start(connection, tally);
  if (!session_id) return;
  const startedAt = performance.now();
  const chunks = Math.ceil(targetMs / everyMs);
  let at = Math.floor(Math.random() * (WORDS.length / 2));

  for (let seq = 1; seq <= chunks; seq++) {
    const due = startedAt + seq * everyMs + 1;
    await until(due);
    const text = WORDS.slice(at, at += WORDS_PER_CHUNK).join(" ");
    let reply;
    do {
      reply = await connection.call("session/chunk", { session_id, text, seq });
    } while (reply.status === 503);
    tally.latencies.push(performance.now() - due);
    if (!reply.body.ok) return tally.closed++;
  }
  if (isBare) return;
  const endedAt = performance.now() + SILENCE_MS;
  const words = chunks * WORDS_PER_CHUNK;
  if (await isReflected(connection, session_id, words, endedAt)) {
    tally.waits.push(performance.now() - endedAt);
  } else tally.lost++;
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

/** Polls as the script does. True if every word counted and there is a reflection. */
async function isReflected(connection, sessionId, words, endedAt) {
  for (let due = endedAt + 2000; due < endedAt + GIVE_UP_MS; due += POLL_MS) {
    await until(due);
    const { body } = await connection.call(`session/${sessionId}/result`);
    if (body.finalized && (!body.anky_id || body.words_total !== words)) break;
    if (body.anky_status !== "complete") continue;
    const anky = await connection.call(`anky/${body.anky_id}`);
    if (anky.status === 200) return Boolean(anky.body.reflection);
  }
  return false;
}
