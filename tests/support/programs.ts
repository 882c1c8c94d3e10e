import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of these commands on PATH or in `moreFolders`. */
export function findProgram(commands, moreFolders = []) {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return [...folders, ...moreFolders]
    .flatMap((folder) => [commands].flat().map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

/**
 * A `Deno.test` for tests that need programs, given as `{ name: path }`. Where
 * one has no path they are skipped under its name, which fails a run in CI.
 */
export function testNeeding(programs) {
  const missing = Object.keys(programs).filter((name) => !programs[name]);
  return (name, fn) =>
    missing.length === 0
      ? Deno.test(name, fn)
      : Deno.test.ignore(`${name} (needs ${missing.join(" and ")})`, fn);
}
