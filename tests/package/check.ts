/**
 * Installs the package as a stranger would, and uses it. It needs npm, git and a
 * registry, so it is `deno task check:package` and no part of `deno task test`.
 */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  writeFileSync,
} from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { launchChromium } from "@/tests/support/chromium.ts";
import { listMcpTools } from "@/tests/support/mcp_tools.ts";
import { Postgres, postgresTest } from "@/tests/support/postgres.ts";
import { environmentWith, ServerProcess } from "@/tests/support/process.ts";
import { sentRecord } from "@/tests/support/records.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import "./codec_check.ts";

const ALL_WORK = '{"codec":true,"storage":true,"audio":true}';
const IGNORED = ["node_modules", ".git", "data", "dist", "_fresh", ".env"];
const env = environmentWith({ npm_config_prefer_offline: "true" });

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env })
    .catch((error) => assert.fail(`${error.message}\n${error.stdout}`));
  return stdout.trim();
}

async function packTarball(scratch) {
  await run(".", "npm", "pack", "--pack-destination", scratch);
  return `${scratch}/${[...Deno.readDirSync(scratch)][0].name}`;
}

/** A repository of the working tree, so that what is not committed is checked too. */
async function makeRepository(scratch) {
  const filter = (path) => !IGNORED.includes(basename(path));
  cpSync(".", scratch, { recursive: true, filter });
  const author = ["-c", "user.name=Check", "-c", "user.email=a@example.com"];
  await run(scratch, "git", "init");
  await run(scratch, "git", "add", ".");
  await run(scratch, "git", ...author, "commit", "--no-gpg-sign", "-m", "All");
  return `git+${pathToFileURL(scratch)}`;
}

async function install(makeSource, ...flags) {
  using scratch = temporaryFolder();
  const home = temporaryFolder({
    "package.json": '{"type": "module"}',
    "entry.md": "---\ndate: 2020-02-03\n---\nAn old entry.",
    "consumer.ts": Deno.readTextFileSync("tests/package/consumer.ts"),
  });
  const source = await makeSource(scratch.path);
  await run(home.path, "npm", "install", "--no-audit", ...flags, source);
  return home;
}

async function checkApp(cwd, runsOn = "deno deno-kv") {
  const OWNER_EMAIL = "owner@example.com";
  const npx = ["npx", "--no", "--", "firewriter"];
  await using server = new ServerProcess(npx, {
    cwd,
    env: { OWNER_EMAIL, RATE_LIMITS: "off" },
  });
  await server.ready();
  const call = await server.signIn(OWNER_EMAIL);
  const { runtime, store } = await (await call("/api/health")).json();
  assert.equal(`${runtime} ${store}`, runsOn);
  const pages = ["/", "/practice", "/armory", "/history", "/account", "/ops"];
  const paths = new Set([
    ...pages,
    "/manual/deploying",
    "/sw.js",
    "/skills",
    "/openapi.json",
    "/api/ops/file?path=main.ts",
  ]);
  for (const path of paths) {
    const response = await call(path);
    assert.equal(response.status, 200, path);
    const text = await response.text();
    if (!pages.includes(path)) continue;
    for (const asset of text.match(/\/assets\/[^"]+/g)) paths.add(asset);
  }
  const text = "Written on the packaged server.";
  const saved = await call("/api/session", {
    method: "POST",
    body: JSON.stringify(sentRecord({ text })),
  });
  const stored = await call(`/api/sessions/${(await saved.json()).id}`);
  assert.equal((await stored.json()).text, text);
  // Loaded on first use, so only a call shows that it was bundled whole.
  assert((await listMcpTools(call)).length > 0);
  assert.match(await run(cwd, ...npx, "backup", "a.backup"), /Backed up/);
  const found = await run(cwd, ...npx, "import", "entry.md", "--dry-run");
  assert.deepEqual(JSON.parse(found), [{
    day: "2020-02-03",
    text: "An old entry.",
  }]);
  const made = await call("/api/tokens", {
    method: "POST",
    body: JSON.stringify({ name: "Notes", scope: "read" }),
  });
  const { token } = await made.json();
  appendFileSync(`${cwd}/.env`, `\nFIREWRITER_TOKEN=${token}`);
  const pull = ["pull", crypto.randomUUID(), "--site", server.url];
  assert.match(await run(cwd, ...npx, ...pull), /^Wrote \d+ file/);
  await server.stop();
  assert.match(server.output, /Stopping/);
}

async function checkNode(cwd) {
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022"];
  await run(cwd, "node", tsc, ...flags, "--skipDefaultLibCheck", "consumer.ts");
  assert.equal(await run(cwd, "node", "consumer.js"), ALL_WORK);
}

async function checkDeno(cwd) {
  const args = ["run", "--check", "--no-lock", "consumer.ts"];
  assert.equal(await run(cwd, Deno.execPath(), ...args), ALL_WORK);
}

async function checkBrowser(cwd) {
  const { outputFiles: [{ text }] } = await esbuild.build({
    entryPoints: [`${cwd}/consumer.ts`],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  await using browser = await launchChromium();
  const page = await browser.newPage();
  const said = page.waitForEvent("console");
  await page.addScriptTag({ type: "module", content: text });
  assert.equal((await said).text(), ALL_WORK);
}

// Both at once: each spends much of its time waiting.
const installs = {
  "a tarball": install(packTarball),
  "a git URL": install(makeRepository),
};
await Promise.allSettled(Object.values(installs));

for (const [source, installed] of Object.entries(installs)) {
  Deno.test(`installed from ${source}`, async (t) => {
    using home = await installed;
    await t.step("npx firewriter serves the app", () => checkApp(home.path));
    await t.step("and on Node, from the same file", () => {
      writeFileSync(`${home.path}/.env`, "RUNTIME=node");
      return checkApp(home.path, "node deno-kv");
    });
    await t.step("the libraries, typed, on Node", () => checkNode(home.path));
    await t.step("the libraries, typed, in Deno", () => checkDeno(home.path));
    await t.step("the libraries in a browser", () => checkBrowser(home.path));
  });
}

postgresTest(
  "installed without Deno, it serves on Node and PostgreSQL",
  async () => {
    using home = await install(packTarball, "--omit=optional");
    const deno = `${home.path}/node_modules/@deno`;
    assert.deepEqual(existsSync(deno) ? readdirSync(deno) : [], []);
    await assert.rejects(
      run(home.path, "npx", "--no", "--", "firewriter"),
      /needs the optional package @deno\/kv/,
    );
    await using postgres = await Postgres.start();
    writeFileSync(`${home.path}/.env`, `KV_PATH=${postgres.url}`);
    await checkApp(home.path, "node postgres");
  },
);
