import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import type { Pool } from "workerpool";
import { MINUTE_MS } from "@/lib/record/time.ts";
import {
  reflect,
  type Reflected,
  type Reflection,
  type ReflectOptions,
} from "@/lib/reflection/mod.ts";

/** The name of the bundled `process/reflection_worker.ts` in the built folder. */
export const REFLECTION_WORKER = "reflection_worker.mjs";

/** A shorter text takes a few milliseconds, which is not worth a thread. */
export const MIN_THREADED_LENGTH = 4000;
/** The main thread cannot store reflections faster than this many make them. */
const MAX_THREADS = 4;
const IDLE_MS = MINUTE_MS;

/** Computes the reflections of long texts in threads, so that no request waits for one. */
export class ReflectionPool {
  #script?: string;
  #pool?: Promise<Pool>;
  #idleTimer?: ReturnType<typeof setTimeout>;

  /** Until this is called, every reflection is computed on the main thread. */
  useThreads(builtFolder: URL): void {
    this.#script = fileURLToPath(new URL(REFLECTION_WORKER, builtFolder));
  }

  async reflect(
    record: Reflected,
    options: ReflectOptions,
  ): Promise<Reflection> {
    if (!this.#script || record.text.length < MIN_THREADED_LENGTH) {
      return reflect(record, options);
    }
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.stop(), IDLE_MS);
    const pool = await (this.#pool ??= startPool(this.#script));
    // Deno copies one JSON string between threads far faster than nested arrays.
    const request = JSON.stringify([record, options]);
    return JSON.parse(await pool.exec("reflect", [request]));
  }

  /** Ends the threads, which frees their memory. The next long text starts new ones. */
  async stop(): Promise<void> {
    clearTimeout(this.#idleTimer);
    const pool = this.#pool;
    this.#pool = undefined;
    await (await pool)?.terminate();
  }
}

async function startPool(script: string): Promise<Pool> {
  const { default: workerpool } = await import("workerpool");
  const maxWorkers = Math.min(availableParallelism(), MAX_THREADS);
  return workerpool.pool(script, { workerType: "thread", maxWorkers });
}
