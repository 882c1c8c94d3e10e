/** The server and the command use nothing that only Deno has. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as esbuild from "esbuild";
import { listFiles } from "@/scripts/build/files.ts";

const MAY_NAME_DENO = /^lib\/server\/(process\/|store\/deno_kv\.ts)/;
/** The browser's own code never runs on a server. */
const sources = ["routes", "lib"]
  .flatMap((folder) => listFiles(folder).map((file) => `${folder}/${file}`))
  .filter((file) =>
    /\.tsx?$/.test(file) && !/^lib\/(device|ui|audio)\//.test(file)
  )
  .map((
    file,
  ) => [
    file,
    Deno.readTextFileSync(file).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, ""),
  ]);

const filesNaming = (pattern) =>
  sources.filter(([, code]) => pattern.test(code)).map(([file]) => file);

Deno.test("only server/process and the Deno KV store name the Deno global", () => {
  const files = filesNaming(/\bDeno(\??\.[a-zA-Z]|\[)|globalThis\.Deno/);
  assert(files.includes("lib/server/store/deno_kv.ts"));
  assert.deepEqual(files.filter((file) => !MAY_NAME_DENO.test(file)), []);
});

/** Runs on both runtimes. A name is `Global`, `Global.name` or `Global.prototype.name`. */
function builtIns() {
  const holders =
    ("Array ArrayBuffer BigInt Blob DataView Date Error Headers Intl Iterator JSON Map Math " +
      "Number Object Promise ReadableStream RegExp Request Response Set String Symbol " +
      "Uint8Array URL URLSearchParams WeakMap AbortSignal").split(" ");
  const namesIn = (object, path) =>
    Object.getOwnPropertyNames(object ?? {}).map((name) => path + name);
  return [
    ...namesIn(globalThis, "").filter((name) => /^[A-Z]/.test(name)),
    ...holders.flatMap((name) => [
      ...namesIn(globalThis[name], `${name}.`),
      ...namesIn(globalThis[name]?.prototype, `${name}.prototype.`),
    ]),
  ];
}

Deno.test("no built-in that Node lacks is used without being supplied", async () => {
  const { outputFiles: [supplies] } = await esbuild.build({
    entryPoints: ["lib/server/process/node_builtins.ts"],
    bundle: true,
    write: false,
  });
  const input =
    `${supplies.text}; console.log(JSON.stringify((${builtIns})()))`;
  const onNode = JSON.parse(execFileSync("node", ["-"], { input }));
  assert(onNode.includes("Iterator.prototype.toArray"));
  const uses = builtIns().filter((name) =>
    !onNode.includes(name) && name !== "Deno"
  ).flatMap((name) => {
    const [holder, method] = name.split(".prototype.");
    const use = method
      ? `\\.${method}\\(`
      : holder.includes(".")
      ? `\\b${holder}\\b`
      : `new ${holder}\\(|[ (]${holder}\\.[a-z]`;
    return filesNaming(RegExp(use)).map((file) => `${file} uses ${name}`);
  });
  assert.deepEqual(
    uses,
    [],
    "Add these to lib/server/process/node_builtins.ts",
  );
});
