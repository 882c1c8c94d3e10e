import process from "node:process";
import { runCli } from "./run.ts";

const args = process.argv.slice(2);
process.exitCode = await runCli(args);
// A stopped server exits at once. Other commands end when their output is written.
if ((args[0] ?? "serve") === "serve") process.exit();
