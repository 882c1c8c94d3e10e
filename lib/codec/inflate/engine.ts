import { Engine, type SharedExports } from "../engine.ts";
import { compileInflate } from "../inflate_wasm.gen.ts";

/** What wasm/inflate/index.ts exports. */
interface Exports extends SharedExports {
  inflateReset(dictionaryLength: number): void;
  inflateRun(length: number): number;
  inflateConsumed(): number;
  inflateProduced(): number;
  inflateOutputEnd(): number;
  inflateHold(length: number): void;
}

let engine: Engine<Exports> | undefined;

/** Compiles the wasm at the first call, and throws where it cannot run. */
export function decompressor(): Engine<Exports> {
  return engine ??= new Engine(compileInflate);
}
