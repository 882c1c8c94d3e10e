/**
 * The package `firewriter-codec`: all of `firewriter/codec`, with those habits of
 * pako 1 and 2 that programs written for `firewriter/codec` do not expect.
 *
 * @module
 */
import type * as zlibConstants from "../constants.ts";
import type * as options from "../options.ts";
import { constants } from "../pako_constants.ts";
import * as compressing from "./deflate.ts";
import * as decompressing from "./inflate.ts";
import type * as types from "../pako_types.ts";

export * from "../mod.ts";
export { Deflate, deflate, deflateRaw, gzip } from "./deflate.ts";
export { Inflate, inflate, inflateRaw, ungzip } from "./inflate.ts";
export { constants };

/** As in `@types/pako`. The functions take more. */
export type Data = Uint8Array | ArrayBuffer;

const pako: typeof zlibConstants & typeof compressing & typeof decompressing =
  /* @__PURE__ */ Object.assign({}, constants, {
    constants,
    Deflate: compressing.Deflate,
    deflate: compressing.deflate,
    deflateRaw: compressing.deflateRaw,
    gzip: compressing.gzip,
    Inflate: decompressing.Inflate,
    inflate: decompressing.inflate,
    inflateRaw: decompressing.inflateRaw,
    ungzip: decompressing.ungzip,
  });

// Typed code names these through the default import, as in `pako.DeflateOptions`.
declare namespace pako {
  export type Data = Uint8Array | ArrayBuffer;
  export type Deflate = compressing.Deflate;
  export type DeflateFunctionOptions = options.DeflateOptions;
  export type DeflateOptions = options.DeflateOptions;
  export type FlushValues = types.FlushValues;
  export type Header = types.Header;
  export type Inflate = decompressing.Inflate;
  export type InflateFunctionOptions = options.InflateOptions;
  export type InflateOptions = options.InflateOptions;
  export type ReturnCodes = types.ReturnCodes;
  export type StrategyValues = types.StrategyValues;
  export type Uint8ArrayReturnType = types.Uint8ArrayReturnType;
  export type constants = number;
}

export default pako;
