import { cpSync } from "node:fs";
import * as esbuild from "esbuild";
import { writeFile } from "../build/files.ts";

/** Exports each name by a line of its own, which Node and type checkers can read. */
export function spellOutExports(source: string, names: string[]): string {
  const lines = names.map((name) => `exports.${name} = source.${name};\n`);
  return `const source = ${source};\n${lines.join("")}`;
}

/** The libraries once more, for `require`, with a copy of the declarations in `types`. */
export async function writeCommonJs(
  entryPoints: Record<string, string>,
  types: string,
  out: string,
): Promise<void> {
  await esbuild.build({
    entryPoints,
    outdir: `${out}/bundles`,
    bundle: true,
    format: "cjs",
    target: "es2022",
  });
  for (const [name, path] of Object.entries(entryPoints)) {
    const names = Object.keys(await import(`@/${path}`));
    writeFile(
      `${out}/${name}.js`,
      'Object.defineProperty(exports, "__esModule", { value: true });\n' +
        spellOutExports(`require("./bundles/${name}.js")`, names),
    );
  }
  cpSync(types, `${out}/types`, { recursive: true });
  writeFile(`${out}/package.json`, '{ "type": "commonjs" }\n');
}
