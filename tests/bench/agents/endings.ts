/** The end of a crowd's full-length runs, without the eight minutes before it. */
import { execFileSync } from "node:child_process";
import {
  awaitReflection,
  connect,
  send,
  SILENCE_MS,
  until,
  WORDS_PER_CHUNK,
} from "./agent.ts";
import { folderOf, startServer } from "./servers.ts";

const SEED = "tests/bench/agents/seed.ts";

export async function endTogether(name, database, options) {
  const { agents, everyMs, rampMs, flags } = options;
  const cwd = folderOf(name);
  if (cwd !== Deno.cwd()) Deno.copyFileSync(SEED, `${cwd}/${SEED}`);
  const runs = JSON.parse(execFileSync(
    Deno.execPath(),
    ["run", "-A", SEED, database.path, agents, everyMs, rampMs].map(String),
    { cwd, encoding: "utf8", maxBuffer: Infinity },
  ));
  await using server = await startServer(name, database, {}, flags);
  const connections = await connect(server, agents, runs.map((r) => r.key));
  if (Date.now() > runs[0].sendAt) console.error("The crowd came too late.");
  const cpuMs = server.cpuMs();
  const waits = await Promise.all(runs.map(async (run, i) => {
    const wait = await finish(connections[i], run);
    connections[i].close();
    return wait ?? Infinity;
  }));
  const cpuMsPerEnding = (server.cpuMs() - cpuMs) / agents;
  return { waits, cpuMsPerEnding, megabytes: server.peakMegabytes() };
}

/** Sends the last chunk, and returns the wait from the end of the silence after it. */
async function finish(connection, { id, seq, text, words, sendAt }) {
  const dueAt = performance.now() + sendAt - Date.now();
  await until(dueAt);
  await send(connection, { session_id: id, text, seq });
  return awaitReflection(
    connection,
    id,
    words + WORDS_PER_CHUNK,
    dueAt + SILENCE_MS,
  );
}
