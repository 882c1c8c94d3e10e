import { fileURLToPath } from "node:url";
import { runCli } from "@/lib/cli/run.ts";
import type { Environment } from "@/lib/server/settings.ts";

export interface Outcome {
  code: number;
  out: string;
  err: string;
}

/** Runs the command in this process, with these settings and no others. */
export async function firewriter(
  environment: Environment,
  ...args: string[]
): Promise<Outcome> {
  const [out, err]: string[][] = [[], []];
  const code = await runCli(args, {
    environment,
    streams: { out: (line) => out.push(line), err: (line) => err.push(line) },
  });
  return { code, out: out.join("\n"), err: err.join("\n") };
}

/** Runs the command as a process of its own, in `cwd`. */
export function spawnFirewriter(
  cwd: string,
  env: Record<string, string>,
  ...args: string[]
): Deno.ChildProcess {
  const path = (name: string) =>
    fileURLToPath(new URL(`../../${name}`, import.meta.url));
  return new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      "--config",
      path("deno.json"),
      path("lib/cli/main.ts"),
      ...args,
    ],
    cwd,
    env,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}
