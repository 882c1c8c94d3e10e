import { type Address, Engine, type SharedExports } from "../engine.ts";
import { INFLATE_WASM_BASE64 } from "../inflate_wasm.gen.ts";

/** What wasm/inflate/index.ts exports. */
interface Exports extends SharedExports {
  inflateReset(dictionaryLength: number): void;
  inflateRun(length: number): number;
  inflateConsumed(): number;
  inflateOutputStart(): number;
  inflateOutputEnd(): number;
  INFLATE_HISTORY_END: Address;
}

export const decompressor: Engine<Exports> = /* @__PURE__ */ new Engine(
  INFLATE_WASM_BASE64,
);
