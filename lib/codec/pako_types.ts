/** The names of types in `@types/pako`, and in pako 3's own declarations. */
import type { DeflateOptions, InflateOptions } from "./options.ts";

export type FlushValues = number;
export type StrategyValues = number;
export type ReturnCodes = number;
export type Z_FlushMode = number;
export type Z_Strategy = number;
export type Z_CallStatus = number;
export type DeflateFunctionOptions = DeflateOptions;
export type InflateFunctionOptions = InflateOptions;
export type Uint8ArrayReturnType = Uint8Array<ArrayBuffer>;

export interface Header {
  text?: boolean | undefined;
  time?: number | undefined;
  os?: number | undefined;
  extra?: number[] | undefined;
  name?: string | undefined;
  comment?: string | undefined;
  hcrc?: boolean | undefined;
}
