/** Runs the model. It needs no browser, so tests and benchmarks use it too. */
import { Tokenizer } from "@huggingface/tokenizers";
import { env, InferenceSession, Tensor } from "onnxruntime-web/wasm";
import { DIMENSIONS, type Vector, vectorAlong } from "@/lib/meaning/vectors.ts";

export type EmbedderFiles = Record<
  "runtime" | "weights" | "tokenizer",
  ArrayBuffer
>;
export type Embed = (text: string) => Promise<Vector>;

/** The model was trained on no more than this, and its time grows with the square. */
const MAX_TOKENS = 128;

export async function createEmbedder(
  files: EmbedderFiles,
): Promise<Embed> {
  env.wasm.wasmBinary = files.runtime;
  env.wasm.numThreads = 1;
  const session = await InferenceSession.create(files.weights);
  env.wasm.wasmBinary = undefined; // It is compiled now, and is 15 MB.
  const tokenizer = new Tokenizer(
    await new Response(files.tokenizer).json(),
    {},
  );

  // One text at a time: in a batch, each one's rounding depends on the others.
  return async (text) => {
    const ids: number[] = tokenizer.encode(text).ids.slice(0, MAX_TOKENS);
    const tensorOf = (values: number[]) =>
      new Tensor(BigInt64Array.from(values, BigInt), [1, ids.length]);
    const { last_hidden_state } = await session.run({
      input_ids: tensorOf(ids),
      attention_mask: tensorOf(ids.map(() => 1)),
      token_type_ids: tensorOf(ids.map(() => 0)),
    });
    const states = last_hidden_state.data as Float32Array;
    return vectorAlong(
      ids.map((_, i) => states.subarray(i * DIMENSIONS, (i + 1) * DIMENSIONS)),
    );
  };
}
