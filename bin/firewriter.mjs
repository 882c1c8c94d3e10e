#!/usr/bin/env node
import process from "node:process";
import { fileURLToPath } from "node:url";
import { chosenRuntime, denoOutput, launchDeno, runOnNode } from "./launch.mjs";

const folder = new URL("../dist/app/", import.meta.url);

if (chosenRuntime() === "node") {
  await runOnNode(folder);
} else {
  const app = fileURLToPath(folder);
  const args = process.argv.slice(2);
  // The working folder may belong to another project, whose settings are not ours.
  const run = ["run", "--no-config", "--no-lock", "--unstable-kv"];
  const permitted = denoOutput(
    [...run, "-RE", `${app}permissions.js`, app, `${app}cli.js`, ...args],
  );
  launchDeno([...run, ...permitted.split("\0"), ...args]);
}
