/** The time from `deno task start`, with nothing to rebuild, to the first page. */
import assert from "node:assert/strict";
import { ServerProcess } from "@/tests/support/process.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const ROUNDS = 7;

using folder = temporaryFolder();
const env = { KV_PATH: `${folder.path}/site.db` };
const times = [];
// The first round builds whatever is stale, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  const startedAt = performance.now();
  const command = [Deno.execPath(), "task", "start"];
  await using server = new ServerProcess(command, { env });
  await server.ready();
  assert.match(await (await fetch(server.url)).text(), /<textarea/);
  if (round > 0) times.push(Math.round(performance.now() - startedAt));
}
console.log(`Start-up, ms: ${times.sort((a, b) => a - b).join(" ")}`);
