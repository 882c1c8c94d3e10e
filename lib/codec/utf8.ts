/** UTF-8, by classes that are looked up at the first use and not at import. */

type Coders = Pick<typeof globalThis, "TextEncoder" | "TextDecoder">;
type NodeProcess = { getBuiltinModule(name: "util"): Coders };
export type Utf8Decoder = InstanceType<Coders["TextDecoder"]>;

/** Jest's jsdom hides both globals from a test, but Node's own are still there. */
function coders(): Coders {
  const global: unknown = globalThis;
  const host = global as Coders & { process: NodeProcess };
  return host.TextEncoder ? host : host.process.getBuiltinModule("util");
}

let encoder: InstanceType<Coders["TextEncoder"]> | undefined;
let decoder: Utf8Decoder | undefined;

export function utf8Encoder(): InstanceType<Coders["TextEncoder"]> {
  return encoder ??= new (coders().TextEncoder)();
}

export function newDecoder(
  label?: string,
  options?: { fatal?: boolean; ignoreBOM?: boolean },
): Utf8Decoder {
  return new (coders().TextDecoder)(label, options);
}

/** Drops a leading BOM, and reads what is not UTF-8 as U+FFFD. */
export function fromUtf8(bytes: Uint8Array): string {
  return (decoder ??= newDecoder()).decode(bytes);
}
