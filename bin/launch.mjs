import { execFileSync, spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";

const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };

/** Finds the Deno binary that npm installed for this platform. */
function findDeno() {
  const libc = process.platform === "linux" ? "-glibc" : "";
  const name = `@deno/${process.platform}-${process.arch}${libc}`;
  const file = process.platform === "win32" ? "deno.exe" : "deno";
  try {
    return createRequire(import.meta.url).resolve(`${name}/${file}`);
  } catch {
    console.error(
      `Deno is missing: install ${name}, or run npm install without --omit=optional.`,
    );
    process.exit(1);
  }
}

/** Runs Deno to its end, and returns what it printed. */
export function denoOutput(args) {
  return execFileSync(findDeno(), args, { env, encoding: "utf8" });
}

/** npm passes SIGTERM to its shell, which dies without passing it to us. */
function whenNpmStops(stop) {
  if (!["start", "npx"].includes(process.env.npm_lifecycle_event)) return;
  const shell = process.ppid;
  setInterval(() => process.ppid !== shell && stop(), 200).unref();
}

/** Runs Deno in place of this process: same streams, signals and exit code. */
export function launchDeno(args) {
  const child = spawn(findDeno(), args, { stdio: "inherit", env });
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => child.kill(signal));
  }
  whenNpmStops(() => child.kill("SIGTERM"));
  child.on("exit", (code) => process.exit(code ?? 1));
}
