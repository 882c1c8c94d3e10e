/** A project that gets pako through other packages, as most do. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { generatedProse } from "@/tests/support/samples.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const CALLERS = {
  "browserify-zlib": "0.2.0",
  "isomorphic-git": "1.45.16",
  "jszip": "3.10.2",
  "pdf-lib": "1.17.1",
};

/** The output of a command. If it fails, the error holds all that it said. */
export async function run(cwd, command, ...args) {
  const env = { ...Deno.env.toObject(), NO_COLOR: "1" };
  const { stdout } = await promisify(execFile)(command, args, { cwd, env })
    .catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
  return stdout.trim();
}

/** Makes the tarball of the package in `folder`, and returns its path. */
export async function pack(folder, destination) {
  const args = ["pack", "--pack-destination", destination];
  return `${destination}/${await run(folder, "npm", ...args)}`;
}

/** Installs the callers, with `override` as the one line that replaces pako. */
export async function installCallers(
  { override, more = {}, prose = generatedProse(300_000) },
) {
  const read = (name) => Deno.readTextFileSync(`tests/package/pako/${name}`);
  const home = temporaryFolder({
    "package.json": JSON.stringify({
      dependencies: { ...CALLERS, ...more },
      overrides: override && { pako: override },
    }),
    "prose.txt": prose,
    "callers.cjs": read("callers.cjs"),
    "paths.mjs": read("paths.mjs"),
  });
  const flags = ["--no-audit", "--ignore-scripts", "--prefer-offline"];
  await run(home.path, "npm", "install", ...flags);
  return home;
}

/** Which pako the callers load, and by job the milliseconds of its best round. */
export async function runCallers(cwd, rounds) {
  return JSON.parse(await run(cwd, "node", "callers.cjs", String(rounds)));
}
