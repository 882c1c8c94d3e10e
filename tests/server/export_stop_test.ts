import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { finished } from "node:stream/promises";
import { serverCommand, ServerProcess } from "../support/process.ts";
import { noise, sentRecord } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";

for (const runtime of ["deno", "node"] as const) {
  Deno.test(`a stop on ${runtime} fails the export that it cuts short`, async () => {
    using folder = temporaryFolder();
    await using server = new ServerProcess(serverCommand(runtime), {
      cwd: folder.path,
      env: { KV_PATH: `${folder.path}/db` },
    });
    await server.ready();
    const call = await server.signIn("writer@example.com");
    // More than the sockets' buffers hold, so that a paused download stays open.
    const text = noise(900_000);
    for (let i = 0; i < 8; i++) {
      const body = JSON.stringify({
        sessions: [sentRecord({ id: `r${i}`, text })],
      });
      const reply =
        await (await call("/api/sessions", { method: "POST", body })).json();
      assert.equal(reply.results[0].status, 201);
    }
    const request = get(`${server.url}/api/export`, {
      headers: { cookie: call.cookie },
    });
    const [download] = await once(request, "response");
    assert.equal(download.statusCode, 200);
    const ending = assert.rejects(finished(download));
    await server.stop();
    download.resume();
    await ending;
  });
}
