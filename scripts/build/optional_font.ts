import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import config from "@/fresh.config.ts";

const SWAP = new RegExp(`swap(?=[^}]*${config.preloadedFont})`);

/**
 * Makes the preloaded face optional, so that it moves nothing by coming late.
 * Declaring it again would not do: a browser falls back to the package's.
 */
export const optionalFont: Plugin = {
  name: "optional-font",
  setup(build): void {
    build.onLoad({ filter: /@fontsource.*\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(SWAP, "optional"),
      loader: "css",
    }));
  },
};
