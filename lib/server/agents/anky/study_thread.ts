import { Worker } from "node:worker_threads";
import { MINUTE_MS } from "@/lib/record/time.ts";
import {
  reflect,
  type Reflected,
  type Reflection,
  type ReflectOptions,
} from "@/lib/reflection/mod.ts";

/** Its name in the built folder. */
export const STUDY_PROGRAM = "study.mjs";

/** A shorter text takes a few milliseconds, which is not worth a thread. */
const MIN_TEXT_LENGTH = 4000;
const IDLE_MS = MINUTE_MS;

/** Reflects on long texts off the main thread, so that no chunk waits for one. */
export class StudyThread {
  #program?: URL;
  #worker?: Worker;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #waiting: PromiseWithResolvers<Reflection>[] = [];

  /** Until this is called, every reflection is made on the spot. */
  enable(builtFolder: URL): void {
    this.#program = new URL(STUDY_PROGRAM, builtFolder);
  }

  reflect(record: Reflected, options: ReflectOptions): Promise<Reflection> {
    if (!this.#program || record.text.length < MIN_TEXT_LENGTH) {
      return Promise.resolve(reflect(record, options));
    }
    clearTimeout(this.#idleTimer);
    this.#worker ??= this.#start(this.#program);
    // As text, since Deno walks through every list of a message that is not.
    this.#worker.postMessage(JSON.stringify([record, options]));
    const answer = Promise.withResolvers<Reflection>();
    this.#waiting.push(answer);
    return answer.promise;
  }

  /** Frees the thread's memory. The next long text starts another. */
  stop(reason: unknown = new Error("the thread was stopped")): void {
    clearTimeout(this.#idleTimer);
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  #start(program: URL): Worker {
    const worker: Worker = new Worker(program)
      .on("message", (answer: Reflection) => {
        if (worker !== this.#worker) return;
        this.#waiting.shift()!.resolve(answer);
        if (this.#waiting.length > 0) return;
        this.#idleTimer = setTimeout(() => this.stop(), IDLE_MS);
      })
      // Their requests fail, and their jobs come due again.
      .on("error", (error) => worker === this.#worker && this.stop(error));
    return worker;
  }
}
