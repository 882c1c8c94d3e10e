import process from "node:process";
import { runCli } from "./run.ts";

const args = process.argv.slice(2);
process.exitCode = await runCli(args);
// A stopped server waits for nothing. Other commands let their output drain.
if ((args[0] ?? "serve") === "serve") process.exit();
