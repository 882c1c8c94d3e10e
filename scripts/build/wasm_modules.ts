import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plugin } from "esbuild";

/**
 * Lets a package `import` a `.wasm` file, as Deno does by itself. Its bytes go
 * into the bundle, so the same code runs in a browser and on Node.
 */
export const wasmModules: Plugin = {
  name: "wasm-modules",
  setup(build): void {
    build.onLoad({ filter: /\.wasm$/ }, ({ path }) => {
      const bytes = readFileSync(path);
      const module = new WebAssembly.Module(bytes);
      const sources = WebAssembly.Module.imports(module)
        .map((needed) => JSON.stringify(needed.module));
      const names = WebAssembly.Module.exports(module).map(({ name }) => name);
      const base64 = bytes.toString("base64");
      const contents = `
        ${sources.map((from, i) => `import * as m${i} from ${from};`).join("")}
        const { instance } = await WebAssembly.instantiate(
          Uint8Array.from(atob("${base64}"), (c) => c.charCodeAt(0)),
          { ${sources.map((from, i) => `${from}: m${i}`)} },
        );
        export const { ${names} } = instance.exports;`;
      return { contents, resolveDir: dirname(path) };
    });
  },
};
