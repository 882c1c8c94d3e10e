/**
 * Kills a real server under load, again and again, on either runtime in turn.
 * Afterwards every acknowledged write must be there, and no live run lost.
 *
 * @module
 */
import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "@/lib/record/time.ts";
import { auditRuns, auditWork } from "@/tests/simulation/audit.ts";
import { pass } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { Dice } from "@/tests/support/dice.ts";
import { freePort } from "@/tests/support/postgres.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { Crowd, SILENCE_SECONDS } from "./crowd.ts";

/** Out of every hundred rounds. */
const FATES = { killed: 88, stopped: 8, killedForLong: 2, frozen: 2 };
const LONG_MS = (SILENCE_SECONDS + 1) * 1000;

/** What befalls the server in each round. None begins after `until`. */
export function* randomFates(dice: Dice, rounds: number, until = Infinity) {
  while (rounds-- > 0 && Date.now() < until) yield dice.weighted(FATES);
}

/** Without `url` the database is a file. Returns how often what happened. */
export async function killRepeatedly(fates, dice: Dice, url?: string) {
  using folder = temporaryFolder();
  const env = {
    KV_PATH: url ?? `${folder.path}/kills.db`,
    PORT: String(await freePort()),
    PRACTICE_TARGET_SECONDS: "0.3",
    RATE_LIMITS: "off",
  };
  const commands = [serverCommand("node"), serverCommand("deno")];
  let server, crowd;
  const boot = () => {
    commands.reverse();
    server = new ServerProcess(commands[0], { cwd: folder.path, env });
    // On a starved machine, opening the database can miss its deadline.
    return server.ready().catch((error) =>
      /no answer in time/.test(server.output) ? boot() : Promise.reject(error)
    );
  };
  const counts = { rounds: 0 };
  try {
    await boot();
    const { cookie } = await server.signIn("writer@example.com");
    crowd = new Crowd(server.url, cookie);
    const working = crowd.work(dice.fork());
    for (const fate of fates) {
      await Promise.race([working, crowd.progress(8 + dice.below(30))]);
      await sleep(dice.below(20));
      if (fate === "frozen") {
        server.stop("SIGSTOP");
        await sleep(LONG_MS);
        server.stop("SIGCONT");
        await Promise.race([working, crowd.progress(20)]);
      }
      await server.stop(fate === "stopped" ? "SIGTERM" : "SIGKILL");
      if (fate === "killedForLong") await sleep(LONG_MS);
      await boot();
      counts.rounds++;
      counts[fate] = (counts[fate] ?? 0) + 1;
    }
    crowd.leave();
    await working;
    const { runs, chunks, records } = crowd;
    const pauses = await crowd.audit();
    Object.assign(counts, { runs: runs.length, chunks, pauses });
    counts.records = records.size;
  } finally {
    crowd?.scatter();
    await server.stop("SIGKILL");
  }

  await using app = await createTestApp({ env });
  for (let round = 0; round < 3; round++) await pass(app, 8 * DAY_MS);
  await auditWork(app.services);
  await auditRuns(app.services, []);
  return counts;
}
