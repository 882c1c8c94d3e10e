/** The model's own thread. It answers each list of texts with their vectors. */
import { env } from "onnxruntime-web/wasm";
import type { Vector } from "@/lib/meaning/vectors.ts";
import { createEmbedder } from "./embedder.ts";
import { loadFiles } from "./files.ts";

export type Answer = { vectors: Vector[] } | { problem: string };

const embedder = loadFiles(env.versions.web!).then(createEmbedder);
// The first request reports it.
embedder.catch(() => {});

addEventListener(
  "message",
  async ({ data, ports: [port] }: MessageEvent<string[]>) => {
    try {
      const embed = await embedder;
      const vectors: Vector[] = [];
      for (const text of data) vectors.push(await embed(text));
      port.postMessage({ vectors } satisfies Answer);
    } catch (error) {
      port.postMessage(
        { problem: Object(error).message ?? String(error) } satisfies Answer,
      );
    }
  },
);
