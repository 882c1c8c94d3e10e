/** A real server in a process of its own, driven through its output and its port. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { RUNTIME } from "@/lib/server/process/runtime.ts";
import { SETTING_NAMES } from "@/lib/server/settings.ts";

/** This process's environment, without any setting that it happens to hold. */
export function environmentWith(settings = {}) {
  const inherited = Object.entries(Deno.env.toObject())
    .filter(([name]) => !SETTING_NAMES.includes(name));
  return { ...Object.fromEntries(inherited), NO_COLOR: "1", ...settings };
}

let isBuiltForNode = RUNTIME === "node";

/** The `firewriter` command on a runtime, by default the one under test. Alone, it serves. */
export function serverCommand(runtime = RUNTIME) {
  if (runtime === "deno") {
    const run = ["run", "-A", "--config", resolve("deno.json")];
    return [Deno.execPath(), ...run, resolve("lib/cli/main.ts")];
  }
  if (!isBuiltForNode) {
    execFileSync(Deno.execPath(), ["run", "-A", "scripts/build.ts", "--node"]);
    isBuiltForNode = true;
  }
  return ["node", resolve("_fresh/node/node.js")];
}

/** The command that runs `entry` with the permissions that `env` earns. */
export async function confinedCommand(
  cwd,
  env,
  entry = resolve("main.ts"),
  args = [],
) {
  const deno = [Deno.execPath(), "run", "--config", resolve("deno.json")];
  const script = resolve("scripts/permissions.ts");
  const { stdout } = await new Deno.Command(deno[0], {
    args: [...deno.slice(1), "-RE", script, resolve("_fresh"), entry, ...args],
    cwd,
    env: environmentWith({ PORT: "0", ...env }),
    clearEnv: true,
  }).output();
  return [...deno, ...new TextDecoder().decode(stdout).split("\0")];
}

export class ServerProcess {
  output = "";
  url;
  /** Resolves to the exit code, once all output is read. */
  exited;
  #child;
  #isRunning = true;
  #heard = Promise.withResolvers();

  constructor([command, ...args], { cwd, env }) {
    this.#child = new Deno.Command(command, {
      args,
      cwd,
      env: environmentWith({ PORT: "0", ...env }),
      clearEnv: true,
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const { stdout, stderr, status } = this.#child;
    this.exited = Promise.all([status, this.#read(stdout), this.#read(stderr)])
      .then(([{ code }]) => {
        this.#isRunning = false;
        this.#heard.resolve();
        return code;
      });
  }

  async #read(stream) {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      this.output += text;
      this.#heard.resolve();
      this.#heard = Promise.withResolvers();
    }
  }

  /** Waits for the output to match. Fails if the process ends first. */
  async says(pattern) {
    while (this.#isRunning && !pattern.test(this.output)) {
      await this.#heard.promise;
    }
    assert.match(this.output, pattern);
    return pattern.exec(this.output);
  }

  async ready() {
    const [, port] = await this.says(/Firewriter is at .*:(\d+)\n/);
    this.url = `http://127.0.0.1:${port}`;
  }

  /** Signs in by the link in the log. Returns a `fetch` that has the login. */
  async signIn(email) {
    const cookiesOf = (response) =>
      response.headers.getSetCookie().map((c) => c.split(";")[0]).join("; ");
    const call = (cookie) => (path, init = {}) =>
      fetch(this.url + path, {
        redirect: "manual",
        headers: { cookie, "content-type": "application/json" },
        ...init,
      });
    const body = JSON.stringify({ email });
    const asked = await call("")("/api/auth/request", { method: "POST", body });
    const [, link] = await this.says(
      RegExp(`link for ${email}: .*?(/api.*)\n`),
    );
    const cookie = cookiesOf(await call(cookiesOf(asked))(link));
    return Object.assign(call(cookie), { cookie });
  }

  stop(signal = "SIGTERM") {
    try {
      this.#child.kill(signal);
    } catch {
      // It has ended already.
    }
    return this.exited;
  }

  async [Symbol.asyncDispose]() {
    await this.stop();
  }
}
