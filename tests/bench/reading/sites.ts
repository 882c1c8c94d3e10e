/** This version and release 1.1.0, each a server of its own behind a slow line. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { resolve } from "node:path";
import { encryptRecord } from "@/lib/encryption/files.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { quickKey } from "@/tests/support/encryption.ts";
import { ServerProcess } from "@/tests/support/process.ts";
import { seededRandom } from "@/tests/support/samples.ts";
import { seededRun } from "../seed.ts";

const RELEASE_COMMIT = "1d9e032";
export const RECORDS = 3650;
export const LATENCY_MS = 150;
/** The newest records make one piece, of 100,500 words. */
const PARTS = 134;

/** Unpacks and builds the release in `folder`, with this checkout's packages. */
export function buildRelease(folder) {
  const archive = execFileSync("git", ["archive", RELEASE_COMMIT], {
    maxBuffer: 2 ** 30,
  });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  symlinkSync(resolve("node_modules"), `${folder}/node_modules`);
  execFileSync(Deno.execPath(), ["run", "-A", "scripts/build.ts"], {
    cwd: folder,
  });
}

/** Delays every byte by half of the latency, in each direction. */
async function slowLine(port) {
  const line = createServer({ noDelay: true }, (browser) => {
    const server = connect({ host: "127.0.0.1", port, noDelay: true });
    for (const [from, to] of [[browser, server], [server, browser]]) {
      const later = (work) => setTimeout(work, LATENCY_MS / 2);
      from.on("data", (bytes) => later(() => to.write(bytes)));
      from.on("close", () => later(() => to.end()));
      from.on("error", () => to.destroy());
    }
  });
  await once(line.listen(0, "127.0.0.1"), "listening");
  return line;
}

/** Serves the checkout in `source`. A browser goes to `url`; `server` has no delay. */
export async function startSite(source, database) {
  const server = new ServerProcess(
    [Deno.execPath(), "run", "-A", "lib/cli/main.ts"],
    {
      cwd: source,
      env: { KV_PATH: database, RATE_LIMITS: "off", HOST: "127.0.0.1" },
    },
  );
  await server.ready();
  const line = await slowLine(Number(new URL(server.url).port));
  return {
    url: `http://127.0.0.1:${line.address().port}`,
    server,
    async [Symbol.asyncDispose]() {
      await server.stop();
      line.close();
    },
  };
}

export async function send(call, method, path, body) {
  const reply = await call(path, { method, body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
  return reply.json();
}

/** Gives an account on each site the same records, one a day up to today. */
export async function seedAccounts(sites, isEncrypted) {
  const email = `${isEncrypted ? "encrypted" : "plain"}@example.com`;
  const calls = await Promise.all(
    sites.map(({ server }) => server.signIn(email)),
  );
  const key = isEncrypted && await quickKey();
  for (const call of key ? calls : []) {
    await send(call, "PUT", "/api/encryption", key.wrapped);
    await send(call, "POST", "/api/encryption/conversion", { opened: [] });
  }
  const random = seededRandom(RECORDS);
  for (let first = 0; first < RECORDS; first += 50) {
    const sessions = await Promise.all(Array.from({ length: 50 }, (_, i) => {
      const age = RECORDS - 1 - first - i;
      const record = {
        ...seededRun(Date.now() - age * DAY_MS, random),
        id: `r${age}`,
        ...age < PARTS && { piece_id: "novel" },
      };
      return key ? encryptRecord(record, key.recipient) : record;
    }));
    await Promise.all(calls.map(async (call) => {
      const { results } = await send(call, "POST", "/api/sessions", {
        sessions,
      });
      const refused = results.find(({ status }) => status !== 201);
      if (refused) throw new Error(refused.error);
    }));
  }
  return calls;
}
