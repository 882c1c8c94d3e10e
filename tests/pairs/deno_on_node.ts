/** As much of the `Deno` global as tests use, on Node. The server never sees it. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import net from "node:net";
import process from "node:process";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { test as nodeTest } from "node:test";
import { Deno as shim } from "@deno/shim-deno";
import { getRequestListener } from "@hono/node-server";

// The Node server swaps in its own Request and Response, so tests meet them too.
getRequestListener(() => {});

/** Node's subtests are what Deno calls steps. */
const withSteps = (fn) => (t) =>
  fn({ name: t.name, step: (name, step) => t.test(name, withSteps(step)) });

function test(...parts) {
  const partOf = (part) =>
    ({ string: { name: part }, function: { fn: part } })[typeof part] ?? part;
  const options = Object.assign({}, ...parts.map(partOf));
  nodeTest(options.name, { skip: options.ignore }, withSteps(options.fn));
}
test.ignore = (name, fn) => test({ name, fn, ignore: true });

function serve({ hostname, port }, handle) {
  const server = createServer(
    getRequestListener((req) => handle(req, { remoteAddr: { hostname } })),
  );
  // Only a socket that is bound beforehand tells its port at once, as Deno's does.
  server.listen(net._createServerHandle(hostname, port, 4));
  async function shutdown() {
    const timer = setInterval(() => server.closeIdleConnections(), 10);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(timer);
  }
  const addr = { hostname, port: server.address().port };
  return { addr, shutdown, [Symbol.asyncDispose]: shutdown };
}

class Command {
  constructor(command, { args = [], cwd, env, clearEnv } = {}) {
    env = { ...clearEnv ? {} : process.env, ...env };
    this.start = () =>
      spawn(command, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  }

  spawn() {
    const child = this.start();
    return {
      pid: child.pid,
      stdout: Readable.toWeb(child.stdout),
      stderr: Readable.toWeb(child.stderr),
      status: once(child, "exit").then(([code]) => ({
        code,
        success: code === 0,
      })),
      kill: (signal) => child.kill(signal),
    };
  }

  async output() {
    const child = this.spawn();
    const [status, stdout, stderr] = await Promise.all(
      [child.status, buffer(child.stdout), buffer(child.stderr)],
    );
    return { ...status, stdout, stderr };
  }
}

const execPath = () => process.env.TEST_DENO;

export const Deno = { ...shim, test, serve, Command, execPath };
