/**
 * The end of a crowd's full-length runs, without the eight minutes before it:
 * the runs are written straight into the database by the server's own steps.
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
import { addEvents } from "@/lib/server/agents/run/timeline.ts";
import { createServices } from "@/lib/server/services.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { awaitReflection, connect, createPen, SILENCE_MS } from "./agent.ts";
import { startServer } from "./servers.ts";

const TARGET_MS = 480_000;
const SEEDED_AT_ONCE = 8;
const RUNS_PER_COMMIT = 8;

export async function endTogether(name, database, options) {
  const { agents, flags } = options;
  const runs = await seed(database, options);
  await using server = await startServer(name, database, {}, flags);
  const connections = await connect(server, agents, runs.map((r) => r.key));
  if (Date.now() > runs[0].endsAt) console.error("The runs ended too soon.");
  const cpuMs = server.cpuMs();
  const waits = await Promise.all(runs.map(async ({ run, endsAt }, i) => {
    const endedAt = performance.now() + endsAt - Date.now();
    const connection = connections[i];
    const wait = await awaitReflection(connection, run.id, run.words, endedAt);
    connection.close();
    return wait ?? Infinity;
  }));
  const cpuMsPerEnding = (server.cpuMs() - cpuMs) / agents;
  return { waits, cpuMsPerEnding, megabytes: server.peakMegabytes() };
}

async function seed(database, { agents, everyMs, rampMs }) {
  const kv = await openKv(database.path);
  const services = createServices(parseSettings({ RATE_LIMITS: "off" }), kv);
  const runs = [];
  let left = agents;
  await Promise.all(Array.from({ length: SEEDED_AT_ONCE }, async () => {
    while (left-- > 0) runs.push(await writeEvents(services, everyMs));
  }));
  // Time for what follows here, for the server to start and for all to connect.
  const firstEndsAt = Date.now() + 5000 + agents;
  let op = kv.atomic();
  for (const [i, seeded] of runs.entries()) {
    seeded.endsAt = Math.round(firstEndsAt + rampMs * i / agents);
    const excusedUntil = seeded.endsAt - SILENCE_MS;
    saveRun(
      op,
      unsavedRun(seeded.run.id),
      withNewCheck({ ...seeded.run, excusedUntil }),
    );
    if (op.checks.length < RUNS_PER_COMMIT) continue;
    await op.commit();
    op = kv.atomic();
  }
  await op.commit();
  await kv.close();
  return runs;
}

async function writeEvents(services, everyMs) {
  const { agent_id, api_key } = await register(services, "", { name: "Bench" });
  const begin = Date.now() - TARGET_MS - everyMs;
  let { run, events } = openRun(
    { id: crypto.randomUUID(), agentId: agent_id, timeZone: "UTC" },
    { rules: practiceRules(TARGET_MS / 1000, SILENCE_MS / 1000), prompt: null },
    begin,
  );
  const pen = createPen();
  for (let ms = everyMs; ms < TARGET_MS + everyMs; ms += everyMs) {
    // Real chunks are never quite on the beat.
    const at = begin + ms + Math.floor(Math.random() * 50);
    const change = takeChunk(run, { text: pen() }, at);
    run = change.run;
    events.push(...change.events);
  }
  const op = services.kv.atomic();
  addEvents(op, run, events);
  await op.commit();
  return { run, key: api_key };
}
