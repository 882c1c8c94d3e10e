// `npm start` in a checkout. Deno builds the app for either runtime.
import { chosenRuntime, denoOutput, launchDeno, runOnNode } from "./launch.mjs";

if (chosenRuntime() === "node") {
  denoOutput(["run", "-A", "scripts/build.ts", "--node"]);
  await runOnNode(new URL("../_fresh/node/", import.meta.url));
} else {
  launchDeno(["task", "start"]);
}
