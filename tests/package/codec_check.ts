/** The part of `check:package` for `firewriter-codec`. It needs `dist/` to be built. */
import assert from "node:assert/strict";
import { copyFileSync, cpSync, existsSync } from "node:fs";
import { resolve } from "node:path";
import manifest from "@/package.json" with { type: "json" };
import { bundleSize, SIZE_BUDGETS } from "@/tests/support/bundle_size.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import {
  checkBareImport,
  checkBundlers,
  checkJest,
  checkWorkerd,
  HOSTS,
} from "./hosts_check.ts";
import { installCallers, pack, run, runCallers } from "./pako/project.ts";

const TOOLS = {
  "@arethetypeswrong/cli": "0.18.5",
  "@types/pako": "2.0.4",
  "publint": "0.3.25",
};

/** From a copy without `prepare`, which would build everything a second time. */
function packMain(scratch) {
  const copy = `${scratch}/main`;
  for (const path of [...manifest.files, "README.md", "LICENSE"]) {
    if (existsSync(path)) cpSync(path, `${copy}/${path}`, { recursive: true });
  }
  const json = JSON.stringify({ ...manifest, scripts: {} });
  Deno.writeTextFileSync(`${copy}/package.json`, json);
  return pack(copy, scratch);
}

async function lint(cwd, tarball) {
  const tool = (...args) => run(cwd, "npx", "--no", "--", ...args);
  const [byPublint, byAttw] = await Promise.all([
    tool("publint", "run", tarball, "--strict"),
    tool("attw", tarball, "--no-definitely-typed"),
  ]);
  assert.match(byPublint, /All good!/);
  assert.match(byAttw, /No problems found/);
}

async function checkTypes(cwd) {
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const compile = (name, files, options) => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2022",
      types: [],
      skipDefaultLibCheck: true,
      ...options,
    };
    const config = JSON.stringify({ files, compilerOptions });
    Deno.writeTextFileSync(`${cwd}/${name}.json`, config);
    return run(cwd, "node", tsc, "--project", `${name}.json`);
  };
  const files = ["typed.mts", "typed.cts"];
  for (const file of files) {
    copyFileSync("tests/package/pako/typed.txt", `${cwd}/${file}`);
  }
  const paths = { pako: ["./node_modules/@types/pako/index.d.ts"] };
  await Promise.all([
    compile("theirs", ["typed.cts"], { paths }),
    compile("ours", files),
  ]);
}

async function checkSizes(cwd, mainCopy) {
  for (const [library, name, budget] of SIZE_BUDGETS) {
    const sources = [[`firewriter/${library}`, mainCopy]];
    if (library === "codec") sources.push(["pako", cwd]);
    for (const [from, folder] of sources) {
      const { eager } = await bundleSize(name, from, folder);
      assert.ok(eager <= budget, `${name} from ${from} takes ${eager} bytes`);
    }
  }
}

Deno.test("firewriter-codec, in place of pako", async (t) => {
  using scratch = temporaryFolder();
  const tarball = await pack("dist/firewriter-codec", scratch.path);
  const packingMain = packMain(scratch.path);
  const override = `file:${tarball}`;
  using home = await installCallers({ override, more: { ...TOOLS, ...HOSTS } });
  const cwd = home.path;
  const mainTarball = await packingMain;
  cpSync(`${scratch.path}/main`, `${cwd}/node_modules/firewriter`, {
    recursive: true,
  });

  await t.step("its callers do their work", async () => {
    const outcomes = Object.values(await runCallers(cwd, 1));
    assert.deepEqual(
      outcomes.map(({ pako }) => pako),
      Array(4).fill("firewriter-codec"),
    );
  });
  await t.step("each of pako's paths loads", async () => {
    assert.equal(await run(cwd, "node", "paths.mjs"), "all paths work");
  });
  await t.step("importing it needs nothing", () => checkBareImport(cwd));
  await t.step("in Jest with jsdom", () => checkJest(cwd));
  await t.step("through webpack 4 and 5 and Vite", () => checkBundlers(cwd));
  await t.step("in workerd", () => checkWorkerd(cwd));
  await t.step("code typed for pako compiles", () => checkTypes(cwd));
  await t.step(
    "a bundle holds only what it imports",
    () => checkSizes(cwd, `${scratch.path}/main`),
  );
  await t.step("publint and attw find nothing in it", () => lint(cwd, tarball));
  await t.step("nor in firewriter", () => lint(cwd, mainTarball));
});
