/** A screen that nobody sees, with a US-International keyboard: ' and ` are dead keys. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { findProgram } from "../programs.ts";

export const DISPLAY_PROGRAMS = Object.fromEntries(
  ["Xvfb", "xdotool", "setxkbmap"].map((name) => [name, findProgram(name)]),
);

/** Starts a program, which `stack` ends. */
export function startProgram(stack, command, args, env) {
  const child = spawn(command, args, {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "close");
  child.stdout.resume();
  stack.defer(async () => {
    child.kill();
    await exited;
  });
  return child;
}

export async function openDisplay(stack) {
  const home = await Deno.makeTempDir();
  stack.defer(() => Deno.remove(home, { recursive: true }));
  const env = { PATH: Deno.env.get("PATH"), HOME: home, LANG: "C.UTF-8" };
  const flags = "-displayfd 1 -screen 0 1280x900x24 -nolisten tcp -noreset";
  const server = startProgram(stack, "Xvfb", flags.split(" "), env);
  env.DISPLAY = `:${parseInt(await once(server.stdout, "data"))}`;

  const run = (command, ...args) =>
    promisify(execFile)(command, args, { env, timeout: 60_000 });
  const xdotool = (...args) => run("xdotool", ...args);
  // The keyboard that xdotool types on takes a layout only once it has been used.
  await xdotool("key", "shift");
  await run("setxkbmap", "us", "-variant", "intl");
  return { env, home, xdotool };
}
