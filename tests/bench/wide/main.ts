/**
 * The codec on many kinds of data and in every way of calling it, beside pako,
 * fflate and Node's own zlib. It runs in Node, since Deno's zlib is another.
 *
 *     deno task bench:codec [CORPUS_DIR] [--held-out] [--only=PATTERN] [--seconds=0.2]
 *
 * PATTERN picks rows by "table: row", as in `--only="1 MB: (CSV|zeros)"`.
 */
import { spawnSync } from "node:child_process";
import * as esbuild from "esbuild";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

using scratch = temporaryFolder();
const outfile = `${scratch.path}/wide.mjs`;
await esbuild.build({
  entryPoints: ["tests/bench/wide/run.ts"],
  outfile,
  bundle: true,
  format: "esm",
  alias: { "@": "." },
  external: ["node:*"],
  target: "es2022",
});
await esbuild.stop();
const node = spawnSync("node", [outfile, ...Deno.args], { stdio: "inherit" });
Deno.exitCode = node.status ?? 1;
