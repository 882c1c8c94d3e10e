import { runCli } from "./run.ts";

Deno.exit(await runCli(Deno.args));
