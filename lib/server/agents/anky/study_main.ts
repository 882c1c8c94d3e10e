/** The thread's own program, which the build bundles. It answers in order. */
import "@/lib/server/process/node_builtins.ts";
import { parentPort } from "node:worker_threads";
import { reflect } from "@/lib/reflection/mod.ts";

parentPort!.on("message", (json: string) => {
  const [record, options] = JSON.parse(json);
  parentPort!.postMessage(reflect(record, options));
});
