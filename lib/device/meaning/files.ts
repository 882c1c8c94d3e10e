/** Gets the model's files from this site, once, and keeps them for use offline. */
import {
  checkFile,
  type ModelFile,
  runtimeUrl,
  TOKENIZER,
  WEIGHTS,
} from "@/lib/meaning/model.ts";
import { MODEL_CACHE } from "../platform/model_cache.ts";
import type { EmbedderFiles } from "./embedder.ts";

export async function loadFiles(
  runtimeVersion: string,
): Promise<EmbedderFiles> {
  const cache = await caches.open(MODEL_CACHE);
  const urls: string[] = [];

  /** `open` throws on damage. A damaged copy is fetched again, and never kept. */
  async function load(
    path: string,
    open: (bytes: ArrayBuffer) => Promise<ArrayBuffer>,
  ): Promise<ArrayBuffer> {
    const url = new URL(path, location.origin).href;
    urls.push(url);
    const kept = await (await cache.match(url))?.arrayBuffer().then(open).catch(
      () => undefined,
    );
    if (kept) return kept;
    const bytes = await download(url);
    const opened = await open(bytes);
    // On a full device it still works, until the page closes.
    await cache.put(url, new Response(bytes)).catch(() => {});
    return opened;
  }
  const loadModel = (file: ModelFile) =>
    load(
      `/meaning/model/${file.sha256}`,
      (bytes) => checkFile(file, bytes).then(() => bytes),
    );

  const [runtime, weights, tokenizer] = await Promise.all([
    load(runtimeUrl(runtimeVersion), gunzip),
    loadModel(WEIGHTS),
    loadModel(TOKENIZER),
  ]);
  for (const { url } of await cache.keys()) {
    if (!urls.includes(url)) await cache.delete(url);
  }
  return { runtime, weights, tokenizer };
}

async function download(url: string): Promise<ArrayBuffer> {
  const brokeOff = (): never => {
    throw new Error("The model’s download broke off. Is the network there?");
  };
  const response = await fetch(url, { cache: "no-store" }).catch(brokeOff);
  if (response.ok) return response.arrayBuffer().catch(brokeOff);
  const reply = await response.json().catch(() => ({}));
  throw new Error(
    reply.error ?? `The site answered ${response.status} for the model.`,
  );
}

function gunzip(bytes: ArrayBuffer): Promise<ArrayBuffer> {
  const stream = new Blob([bytes]).stream().pipeThrough(
    new DecompressionStream("gzip"),
  );
  return new Response(stream).arrayBuffer().catch(() => {
    throw new Error("The program that runs the model arrived damaged.");
  });
}
