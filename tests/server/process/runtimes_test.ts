/** The server and the command use nothing that only Deno has. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import * as esbuild from "esbuild";
import { listFiles } from "@/scripts/build/files.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const MAY_NAME_DENO = /^lib\/server\/(process\/|store\/(deno_kv|host)\.ts)/;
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
    // A global's name may also be an import's, as `Worker` is.
    const use = method
      ? `\\.${method}\\(`
      : holder.includes(".")
      ? `\\b${holder}\\b`
      : `^(?![^]*import {[^}]*\\b${holder}\\b)[^]*(new ${holder}\\(|[ (]${holder}\\.[a-z])`;
    return filesNaming(RegExp(use)).map((file) => `${file} uses ${name}`);
  });
  assert.deepEqual(
    uses,
    [],
    "Add these to lib/server/process/node_builtins.ts",
  );
});

for (const runtime of ["deno", "node"]) {
  Deno.test(`on ${runtime}, .env is read as people type and save it`, async () => {
    using folder = temporaryFolder();
    const doctorWith = async (content) => {
      Deno.writeFileSync(`${folder.path}/.env`, content);
      const command = new ServerProcess([...serverCommand(runtime), "doctor"], {
        cwd: folder.path,
      });
      await command.exited;
      return command.output;
    };
    const typed =
      "\uFEFFAPP_URL=a\r\nMy settings\r\nHOST = a/b\r\n  \r\n\tTRUST_PROXY=2 # why\r\n";
    assert.match(
      await doctorWith(Buffer.from(typed)),
      /^HOST must.*\nAPP_URL must.*\nTRUST_PROXY must/,
    );
    assert.match(
      await doctorWith(Buffer.from(typed, "utf16le")),
      /save it as UTF-8/,
    );
  });
}
