/** The page's side of the model: whether it is on, and a way to ask it. */
import { WORKER_URL } from "@/lib/meaning/model.ts";
import type { Vector } from "@/lib/meaning/vectors.ts";
import { MODEL_CACHE } from "../platform/model_cache.ts";
import { prefer } from "../replica/commands/choices.ts";
import { readersReplica } from "../replica/authors.ts";
import { preferences } from "../replica/signals.ts";
import type { Answer } from "./worker.ts";

let running: { worker: Worker; failed: Promise<Answer> } | undefined;

/** Plain HTTP has no cache for the model, and an owner may have turned it off. */
export function isOffered(): boolean {
  return globalThis.isSecureContext === true &&
    !document.querySelector("meta[name=meaning][content=off]");
}

export function isOn(): boolean {
  return preferences.value.readsForMeaning === true && isOffered();
}

/** Turning it off gives back all the room that it took. */
export async function turn(readsForMeaning: boolean): Promise<void> {
  await prefer({ readsForMeaning });
  if (readsForMeaning) return;
  stop();
  await readersReplica.value.write(({ stores }) => stores.meanings.clear());
  await caches.delete(MODEL_CACHE);
}

/** The first call starts the worker, which downloads the model if it must. */
export async function embed(texts: string[]): Promise<Vector[]> {
  const asked = running ??= start();
  const { port1, port2 } = new MessageChannel();
  asked.worker.postMessage(texts, [port2]);
  const answer = await Promise.race([
    new Promise<Answer>((resolve) =>
      port1.onmessage = ({ data }) => resolve(data)
    ),
    asked.failed,
  ]);
  port1.close();
  if ("vectors" in answer) return answer.vectors;
  if (running === asked) stop();
  throw new Error(answer.problem);
}

function start(): NonNullable<typeof running> {
  const worker = new Worker(WORKER_URL, { type: "module" });
  const failed = new Promise<Answer>((resolve) =>
    worker.onerror = () =>
      resolve({ problem: "The model could not be started." })
  );
  return { worker, failed };
}

/** Whoever still waits for an answer is told that there will be none. */
function stop(): void {
  running?.worker.terminate();
  running?.worker.dispatchEvent(new Event("error"));
  running = undefined;
}
