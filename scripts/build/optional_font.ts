import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import config from "@/fresh.config.ts";

const SWAP = new RegExp(`swap(?=[^}]*${config.preloadedFont})`);

/**
 * Changes the preloaded font to `font-display: optional`, so that the page does
 * not shift if it arrives late. The package's own rule is edited, because a
 * browser would fall back to that rule if we only added a second one.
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
