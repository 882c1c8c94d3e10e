import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { createTestApp } from "@/tests/support/app.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { key } from "@/lib/server/store/keys.ts";
import { randomBytes } from "node:crypto";
import { setValue } from "@/lib/server/store/values.ts";

const BACKUP_TOKEN = "a-long-and-secret-token";

/** More than the buffers of a connection hold, so that a download can stall. */
async function fill(kv) {
  for (let i = 0; i < 400; i++) {
    const attachments = { noise: randomBytes(60_000) };
    await setValue(kv.atomic(), key("feedback", Date.now(), i), {}, {
      attachments,
    }).commit();
  }
}

for (const runtime of ["deno", "node"]) {
  Deno.test(`on ${runtime}, no client holds up a stop, and a cut download fails`, async () => {
    await using app = await createTestApp({
      file: true,
      env: { BACKUP_TOKEN },
    });
    await fill(app.services.kv);
    await app.stop();
    await using server = new ServerProcess(serverCommand(runtime), {
      cwd: app.folder,
      env: app.env,
    });
    await server.ready();

    const stall = (...lines) => {
      const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
      socket.on("error", () => {}).write(lines.join("\r\n"));
      return socket;
    };
    const post = [
      "POST /api/v1/register HTTP/1.1",
      "Host: localhost",
      "Content-Type: application/json",
    ];
    const sockets = [
      stall(),
      stall(...post),
      stall(...post, "Content-Length: 99", "Expect: 100-continue", "", "{"),
    ];
    await once(sockets[2], "data");
    const paused = await fetch(`${server.url}/api/backup`, {
      headers: { Authorization: `Bearer ${BACKUP_TOKEN}` },
    });

    assert.equal(await server.stop(), 0);
    assert.match(server.output, /Stopping without waiting for the rest/);
    await assert.rejects(paused.bytes());
    for (const socket of sockets) socket.destroy();
  });
}
