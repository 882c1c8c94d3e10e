import assert from "node:assert/strict";
import { resolve } from "node:path";
import * as esbuild from "esbuild";

const HERE = "tests/device/simulation";
const REPLACED =
  /^(idb|age-encryption|@exodus\/bytes\/base64\.js)$|codec\/bytes\.ts$|search_copy\.ts$/;
const GLOBALS =
  "localStorage, document, navigator, fetch, BroadcastChannel, IDBKeyRange, " +
  "Date, crypto, setTimeout, AbortSignal, structuredClone";

/**
 * The device's code as a function that loads it anew for one tab, with that tab's
 * globals. A `bug` is `[file, right code, wrong code]`.
 */
export async function bundleDevice(bug) {
  const { outputFiles: [{ text }] } = await esbuild.build({
    entryPoints: [`${HERE}/page.ts`],
    alias: { "@": "." },
    bundle: true,
    write: false,
    globalName: "device",
    plugins: [{
      name: "simulation",
      setup(build) {
        const path = resolve(`${HERE}/stand_ins.ts`);
        build.onResolve({ filter: REPLACED }, () => ({ path }));
        if (!bug) return;
        const [file, right, wrong] = bug;
        build.onLoad(
          { filter: new RegExp(`lib/device/${file}$`) },
          ({ path }) => {
            const source = Deno.readTextFileSync(path);
            assert.ok(
              source.includes(right),
              `${file} no longer has: ${right}`,
            );
            return { contents: source.replace(right, wrong), loader: "ts" };
          },
        );
      },
    }],
  });
  return new Function(
    "tab",
    `const { ${GLOBALS} } = tab;\n${text}\nreturn device;`,
  );
}
