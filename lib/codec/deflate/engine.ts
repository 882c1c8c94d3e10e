import { DEFLATE_WASM_BASE64 } from "../deflate_wasm.gen.ts";
import { type Address, Engine, type SharedExports } from "../engine.ts";

/** What wasm/deflate/index.ts exports. */
interface Exports extends SharedExports {
  deflateReset(
    level: number,
    strategy: number,
    windowBits: number,
    memLevel: number,
  ): void;
  deflateInputAddress(): number;
  deflateInputRoom(): number;
  deflateTakeInput(length: number): void;
  deflateTakeDictionary(length: number): void;
  deflatePrime(): void;
  deflateRun(flush: number): number;
  DEFLATE_OUTPUT: Address;
}

export const compressor: Engine<Exports> = /* @__PURE__ */ new Engine(
  DEFLATE_WASM_BASE64,
);
