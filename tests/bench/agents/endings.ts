/**
 * The end of a crowd's full-length runs, without the eight minutes before it:
 * the runs are written straight into the database by the server's own steps, all
 * but the last chunk, which each agent sends.
 *
 * @module
 */
import { practiceRules } from "@/lib/run/rules.ts";
import { register } from "@/lib/server/agents/identity/identity.ts";
import {
  openRun,
  takeChunk,
  withNewCheck,
} from "@/lib/server/agents/run/steps.ts";
import { saveRun, unsavedRun } from "@/lib/server/agents/run/stored_runs.ts";
import { appendEvents } from "@/lib/server/agents/run/timeline.ts";
import { migrate } from "@/lib/server/migrations/mod.ts";
import { createServices } from "@/lib/server/services.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { inOldFormat } from "@/tests/support/old_runs.ts";
import {
  awaitReflection,
  connect,
  createPen,
  send,
  SILENCE_MS,
  until,
  WORDS_PER_CHUNK,
} from "./agent.ts";
import { isPair, startServer } from "./servers.ts";

const TARGET_MS = 480_000;
const SEEDED_AT_ONCE = 8;
const RUNS_PER_COMMIT = 8;

export async function endTogether(name, database, options) {
  const { agents, flags } = options;
  const runs = await seed(
    database,
    options,
    isPair(name) ? inPages : inOldFormat,
  );
  await using server = await startServer(name, database, {}, flags);
  const connections = await connect(server, agents, runs.map((r) => r.key));
  if (Date.now() > runs[0].sendAt) console.error("The crowd came too late.");
  await until(performance.now() + runs[0].sendAt - Date.now());
  const cpuMs = server.cpuMs();
  const waits = await Promise.all(
    runs.map((run, i) =>
      finish(connections[i], run).finally(() => connections[i].close())
    ),
  );
  const cpuMsPerEnding = (server.cpuMs() - cpuMs) / agents;
  return { waits, cpuMsPerEnding, megabytes: server.peakMegabytes() };
}

/** Returns the wait from the end of the closing silence to the reflection. */
async function finish(connection, { stored: { value: run }, text, sendAt }) {
  await until(performance.now() + sendAt - Date.now());
  // A slow reply must count as waiting too.
  const endedAt = performance.now() + SILENCE_MS;
  await send(connection, { session_id: run.id, text, seq: run.chunks + 1 });
  const words = run.words + WORDS_PER_CHUNK;
  return await awaitReflection(connection, run.id, words, endedAt) ?? Infinity;
}

function inPages(op, { run, events }) {
  return events.reduce(
    (stored, event) =>
      appendEvents(op, stored, { run: stored.value, events: [event] }),
    { value: run, attachments: {} },
  );
}

async function seed(database, { agents, everyMs, rampMs }, format) {
  const kv = await openKv(database.path);
  const services = createServices(parseSettings({ RATE_LIMITS: "off" }), kv);
  await migrate(services);
  const runs = [];
  let left = agents;
  await Promise.all(Array.from({ length: SEEDED_AT_ONCE }, async () => {
    while (left-- > 0) runs.push(await writeEvents(services, everyMs, format));
  }));
  // Time for what follows here, for the server to start and for all to connect.
  const firstAt = Date.now() + 5000 + agents;
  let op = kv.atomic();
  for (const [i, seeded] of runs.entries()) {
    const excusedUntil = seeded.sendAt = Math.round(
      firstAt + rampMs * i / agents,
    );
    const value = withNewCheck({ ...seeded.stored.value, excusedUntil });
    saveRun(op, unsavedRun(value.id), { ...seeded.stored, value });
    if (op.checks.length < RUNS_PER_COMMIT) continue;
    await op.commit();
    op = kv.atomic();
  }
  await op.commit();
  await kv.close();
  return runs;
}

async function writeEvents(services, everyMs, format) {
  const { agent_id, api_key } = await register(services, "", { name: "Bench" });
  const begin = Date.now() - TARGET_MS;
  let { run, events } = openRun(
    { id: crypto.randomUUID(), agentId: agent_id, timeZone: "UTC" },
    { rules: practiceRules(TARGET_MS / 1000, SILENCE_MS / 1000), prompt: null },
    begin,
  );
  const pen = createPen();
  for (let ms = everyMs; ms < TARGET_MS; ms += everyMs) {
    // Real chunks are never quite on the beat.
    const at = begin + ms + Math.floor(Math.random() * 50);
    const change = takeChunk(run, { text: pen() }, at);
    run = change.run;
    events.push(...change.events);
  }
  const op = services.kv.atomic();
  const stored = format(op, { run, events });
  await op.commit();
  return { stored, key: api_key, text: pen() };
}
