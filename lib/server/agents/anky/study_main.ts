/** The thread's own program, which the build bundles. It answers in order. */
import "@/lib/server/process/node_builtins.ts";
import { parentPort } from "node:worker_threads";
import { type Material, study } from "./study.ts";

parentPort!.on("message", (material: Material) => {
  parentPort!.postMessage(study(material));
});
